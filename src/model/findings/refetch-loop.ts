import type { EpochMs } from '../../protocol/events';
import { clientKey } from '../finding-list';
import type { FindingRule, FindingTools, Watcher } from '../rule';
import type { Client, Operation, Run } from '../types';

const MIN_ROUNDS = 10;
/** Time enough for a render and an effect, and less than anyone polls at. */
const NO_PAUSE_MS = 10;
/** React may take this long to render before it asks again. Elsewhere such a pause costs a round. */
const SLOW_RENDER_MS = 100;
/** Intervals are round numbers. */
const TIMER = { multipleOfMs: 50, withinMs: 3 };
/** A variable this close to its run's start holds the current time. */
const CLOCK_WITHIN_MS = 5000;
/** A call that joins a request this late comes from a timer. */
const LATE_JOIN_MS = 20;
const MAX_CYCLE_RUNS = 12;

interface Link {
  /** The run whose end this one followed. */
  after?: number;
  pause: Pause;
  /** Goes up with each round that had no pause, and down with any other. */
  rounds: number;
  /** The unbroken chain of this operation's requests so far. */
  chain?: { count: number; since: EpochMs };
}

const PAUSES = ['none', 'render', 'wait'] as const;
type Pause = (typeof PAUSES)[number];

const longer = (a: Pause, b: Pause): Pause => (PAUSES.indexOf(a) > PAUSES.indexOf(b) ? a : b);

function pauseBefore({ stack }: Run, ms: number): Pause {
  if (ms <= NO_PAUSE_MS) return 'none';
  return stack?.includes('renderWithHooks') ? 'render' : 'wait';
}

/** A slow server can leave polling with pauses as short as a render, but its starts keep to the interval. */
function keepsAnInterval({ start }: Run, { count, since }: NonNullable<Link['chain']>): boolean {
  const period = (start - since) / (count - 1);
  const interval = Math.round(period / TIMER.multipleOfMs) * TIMER.multipleOfMs;
  return interval >= SLOW_RENDER_MS && Math.abs(period - interval) <= TIMER.withinMs;
}

/** The name of a variable that holds the current time, and so makes a new operation on every render. */
function clockVariableOf({ info, start }: Run): string | undefined {
  for (const [, name, iso, epoch] of info.variables.matchAll(/"(\w+)":(?:"(\d{4}-[\d-]+T[^"]{5,30})"|"?(\d{13})\b)/g)) {
    if (Math.abs((iso ? Date.parse(iso) : Number(epoch)) - start) < CLOCK_WITHIN_MS) return name;
  }
  return undefined;
}

const isRepeatOf = (earlier: Run, run: Run): boolean =>
  earlier.operation === run.operation ||
  (run.operation.kind === 'query' && earlier.operation.document === run.operation.document && !!clockVariableOf(run));

const isPolled = (run: Run): boolean =>
  run.joined > 0 && run.events.some((event) => event.type === 'join' && event.at - run.start > LATE_JOIN_MS);

/** Links each run to the one whose end it followed at once, and counts how often that chain comes round. */
function watch({ report, runById }: FindingTools): Watcher {
  const links = new WeakMap<Run, Link>();
  const lastFetched = new WeakMap<Client, Run>();
  const faults = new WeakMap<Operation, string>();

  /** The requests since the operation's previous one, oldest first, if an unbroken chain leads back to it. */
  const cycleEndingAt = (run: Run): { previous: Run; cycle: Run[]; pause: Pause } | undefined => {
    const cycle = [run];
    let link = links.get(run);
    let pause: Pause = 'none';
    for (let steps = 0; link && steps < MAX_CYCLE_RUNS; steps++) {
      const earlier = runById(link.after);
      if (!earlier) break;
      pause = longer(pause, link.pause);
      if (earlier.requests.length) {
        if (isRepeatOf(earlier, run)) return { previous: earlier, cycle, pause };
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
      if (run.cause.run !== undefined) links.set(run, { after: run.cause.run, pause: 'none', rounds: 0 });
      else if (last && pause < SLOW_RENDER_MS && run.cause.type !== 'devtools') {
        links.set(run, { after: last.id, pause: pauseBefore(run, pause), rounds: 0 });
      }
    },

    onEnd(run) {
      if (!run.requests.length || run.operation.kind === 'subscription') return;
      lastFetched.set(run.operation.client, run);
      const link = links.get(run);
      const round = link && !isPolled(run) && cycleEndingAt(run);
      if (!round) return;
      const { count, since } = links.get(round.previous)?.chain ?? { count: 1, since: round.previous.start };
      link.chain = { count: count + 1, since };
      const isTight = round.pause === 'none' || (round.pause === 'render' && !keepsAnInterval(run, link.chain));
      link.rounds = Math.max(0, roundsOf(round.previous) + (isTight ? 1 : -1));
      if (link.rounds < MIN_ROUNDS || round.cycle.some((member) => roundsOf(member) < MIN_ROUNDS / 2)) return;
      const operations = [...new Set(round.cycle.map((member) => member.operation))];
      const fault =
        operations.map((operation) => faults.get(operation)).find(Boolean) ??
        `${clientKey(run.operation.client)} ${operations.map(({ label }) => label).sort()}`;
      for (const operation of operations) faults.set(operation, fault);
      const times = `${link.chain.count} times in a row, with no pause`;
      const clock = round.previous.operation !== run.operation && clockVariableOf(run);
      const why = clock ? ` Its variable $${clock} holds the current time, so each render asks anew.` : '';
      const message =
        operations.length === 1
          ? `${run.operation.label} was requested ${times}.${why}`
          : `${[...operations, ...operations.slice(0, 1)].map(({ label }) => label).join(' → ')} went round ${times}.`;
      report(fault, message, [round.previous, ...round.cycle]);
    },
  };
}

export const refetchLoop: FindingRule = {
  type: 'refetch-loop',
  title: 'Refetch loop',
  fix: 'Something runs the operation again whenever a result arrives. Look for an effect that depends on the result or on fetching, and for variables that differ on every render.',
  example: `const [since] = useState(() => new Date().toISOString());
const [result] = useQuery({ query, variables: { since } });`,
  watch,
};
