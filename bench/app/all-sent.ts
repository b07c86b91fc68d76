import { registry } from '../../src/client-hook/registry.ts';

const PATIENCE_MS = 60_000;

/** Waits until a reader of the log has received all of it. `change` resolves when that may have become so. */
export async function allSent(change: () => Promise<unknown>): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  const [hub] = registry().hubs;
  if (!hub) throw new Error('Nothing is recording.');
  while (![...hub.readers].some(({ received }) => received === hub.log.last)) {
    if (Date.now() > deadline) throw new Error('Nobody is reading the log.');
    await change();
  }
}
