import { allSent } from './all-sent';
import { Subjects } from './subjects';
import { Traffic } from './traffic';
import { Workday } from './workday';

const bench = {
  subjects: new Subjects(),
  Workday,
  traffic: undefined as Traffic | undefined,

  /** The panel acknowledges a batch by asking for the next. */
  allSent: (): Promise<void> =>
    allSent(() => new Promise((resolve) => addEventListener('urql-lens:panel', resolve, { once: true }))),

  /** The page hears no command meanwhile, so nothing is sent. */
  async buildBacklog(total: number): Promise<number> {
    const silence = (event: Event): void => event.stopImmediatePropagation();
    addEventListener('urql-lens:panel', silence, true);
    bench.startTraffic(2 * total);
    const events = await bench.traffic?.upTo(total);
    removeEventListener('urql-lens:panel', silence, true);
    return events ?? 0;
  },
  discardClient: Traffic.discardClient,
  startTraffic(maxEvents?: number): void {
    bench.traffic = new Traffic(maxEvents);
  },
};

declare global {
  interface Window {
    bench: typeof bench;
  }
}

window.bench = bench;
