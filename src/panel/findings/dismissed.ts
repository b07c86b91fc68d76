import * as v from 'valibot';
import { digestOf } from '../../model/finding-list';
import type { Finding } from '../../model/types';
import { host } from '../host/host';
import { useRecording } from '../state/recording';

const STORED_AS = 'dismissedFindings';
const MAX_REMEMBERED = 500;

const storedSchema = v.fallback(v.array(v.string()), []);

let digests: ReadonlySet<string> = new Set();

function apply(next: Iterable<string>): void {
  digests = new Set([...next].slice(-MAX_REMEMBERED));
  useRecording.getState().session.findings.setDismissed(digests);
  useRecording.setState(({ revision }) => ({ revision: revision + 1 }));
}

async function load(): Promise<void> {
  try {
    const stored = await host.storage.get([STORED_AS]);
    apply([...v.parse(storedSchema, stored[STORED_AS]), ...digests]);
  } catch {
    // Storage is denied: nothing has been dismissed yet.
  }
}

let hasLoaded = false;

// A reload starts a new session, which finds the same faults again. The host is there by the first change.
useRecording.subscribe(({ session }, before) => {
  if (!hasLoaded) void load();
  hasLoaded = true;
  if (session !== before.session) session.findings.setDismissed(digests);
});

export async function setDismissed(finding: Finding, isDismissed: boolean): Promise<void> {
  const digest = digestOf(finding);
  const others = [...digests].filter((other) => other !== digest);
  apply(isDismissed ? [...others, digest] : others);
  try {
    await host.storage.set({ [STORED_AS]: [...digests] });
  } catch {
    // Storage is denied: the change lasts as long as the panel.
  }
}
