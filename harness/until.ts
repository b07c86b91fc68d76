import { setTimeout as sleep } from 'node:timers/promises';

export type Truthy<T> = Exclude<T, false | 0 | '' | null | undefined>;

/** Generous, so that tests hold on a loaded machine. */
export const PATIENCE_MS = Number(process.env.LENS_TIMEOUT) || 30_000;

/** Polls until `check` gives a truthy value, and returns it. */
export async function until<T>(check: () => T | Promise<T>, what: string, timeoutMs = PATIENCE_MS): Promise<Truthy<T>> {
  const deadline = Date.now() + timeoutMs;
  do {
    const value = await check();
    if (value) return value as Truthy<T>;
    await sleep(40);
  } while (Date.now() < deadline);
  throw new Error(`Timed out waiting for ${what}`);
}
