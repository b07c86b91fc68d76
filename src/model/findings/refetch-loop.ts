import type { Client, Operation, Run } from '../types';
import type { Detector, RunLookup } from './detector';
import { clientKey, type FindingList } from './finding-list';

const MIN_ROUNDS = 10;
/** Time enough for a render and an effect, and less than anyone polls at. */
const NO_PAUSE_MS = 10;
/** One slow render, up to this long, costs a round and does not end the loop. */
const HICCUP_MS = 100;
/** A call that joins a request this late comes from a timer. */
const LATE_JOIN_MS = 20;
const MAX_CYCLE_RUNS = 12;

interface Link {
  /** The run whose end this one followed. */
  after?: number;
  isTight: boolean;
  rounds: number;
}

const isPolled = (run: Run): boolean =>
  run.joined > 0 && run.events.some((event) => event.type === 'join' && event.at - run.start > LATE_JOIN_MS);

/** Links each run to the one whose end it followed at once, and counts how often that chain comes round. */
export function detectRefetchLoop(findings: FindingList, runById: RunLookup): Detector {
  const links = new WeakMap<Run, Link>();
  const lastFetched = new WeakMap<Client, Run>();
  const faults = new WeakMap<Operation, string>();

  /** The requests since the operation's previous one, oldest first, if an unbroken chain leads back to it. */
  const cycleEndingAt = (run: Run): { previous: Run; cycle: Run[]; isTight: boolean } | undefined => {
    const cycle = [run];
    let link = links.get(run);
    let isTight = true;
    for (let steps = 0; link && steps < MAX_CYCLE_RUNS; steps++) {
      const earlier = runById(link.after);
      if (!earlier) break;
      isTight &&= link.isTight;
      if (earlier.requests.length) {
        if (earlier.operation === run.operation) return { previous: earlier, cycle, isTight };
        cycle.unshift(earlier);
      }
      link = links.get(earlier);
    }
    return undefined;
  };

  const roundsOf = (run: Run): number => links.get(run)?.rounds ?? 0;

  return {
    onStart(run) {
      const last = lastFetched.get(run.operation.client);
      const pause = run.start - (last?.end ?? 0);
      if (run.cause.run !== undefined) links.set(run, { after: run.cause.run, isTight: true, rounds: 0 });
      else if (last && pause <= HICCUP_MS && run.cause.type !== 'devtools') {
        links.set(run, { after: last.id, isTight: pause <= NO_PAUSE_MS, rounds: 0 });
      }
    },

    onEnd(run) {
      if (!run.requests.length || run.operation.kind === 'subscription') return;
      lastFetched.set(run.operation.client, run);
      const link = links.get(run);
      const round = link && !isPolled(run) && cycleEndingAt(run);
      if (!round) return;
      link.rounds = Math.max(0, roundsOf(round.previous) + (round.isTight ? 1 : -1));
      if (link.rounds < MIN_ROUNDS || round.cycle.some((member) => roundsOf(member) < MIN_ROUNDS / 2)) return;
      const operations = [...new Set(round.cycle.map((member) => member.operation))];
      const fault =
        operations.map((operation) => faults.get(operation)).find(Boolean) ??
        `${clientKey(run.operation.client)} ${operations.map(({ label }) => label).sort()}`;
      for (const operation of operations) faults.set(operation, fault);
      const times = `${link.rounds + 1} times in a row, with no pause`;
      const message =
        operations.length === 1
          ? `${run.operation.label} was requested ${times}.`
          : `${[...operations, ...operations.slice(0, 1)].map(({ label }) => label).join(' → ')} went round ${times}.`;
      findings.report('refetch-loop', fault, message, [round.previous, ...round.cycle]);
    },
  };
}
