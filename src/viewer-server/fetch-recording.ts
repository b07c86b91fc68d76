import { PATHS, REFUSAL_HEADER, tokenIn } from '../protocol/viewer';
import { readStream } from '../recording/read-stream';

/** A full viewer takes some seconds to write its recording. */
const TIMEOUT_MS = 120_000;

/** Gets what a running viewer holds, as the content of a file, unmasked. It rejects with a message for the user. */
export async function fetchRecording(address: string): Promise<Uint8Array> {
  if (!URL.canParse(address)) throw new Error('This is not an address. Give the one that the viewer printed.');
  const { origin } = new URL(address);
  const token = tokenIn(address);
  if (!token) throw new Error('This address has no token. Give the whole address that the viewer printed, in quotes.');
  const response = await fetch(`${origin}${PATHS.recording}`, {
    headers: { authorization: `Bearer ${token}` },
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((cause) => {
    throw new Error(`No viewer answers at ${origin}. Start one with urql-lens, and give the address that it prints.`, {
      cause,
    });
  });
  if (response.ok && response.body && response.headers.get('content-type') === 'application/json')
    return readStream(response.body);
  await response.body?.cancel();
  const refusal = response.headers.get(REFUSAL_HEADER);
  if (!refusal) throw new Error(`The server at ${origin} is not an urql Lens viewer.`);
  throw new Error(response.status === 401 ? `${refusal} The token is new at each start.` : refusal);
}
