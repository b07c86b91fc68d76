import type { EpochMs } from '../../protocol/events';
import { bindingOf } from '../callers';
import { clientKey } from '../finding-list';
import type { FindingRule, FindingTools, Watcher } from '../rule';
import type { Client, Finding, Fix, Operation, Run } from '../types';
import { mutationSentOnce, queryWithFixedTime, queryWithTimer } from '../wording/snippets';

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
/** An effect that runs after every render cancels its own request within this time. A held key repeats more slowly. */
const EFFECT_ROUND_MS = 20;
/**
 * A long poll asks again as soon as it is answered, like a loop, and only the server's wait tells them apart. A loop in
 * a component is a common mistake and a long poll there is rare, so in a component the wait has to be longer.
 */
const LONG_POLL_MS = { inPlainCode: 150, inComponent: 1000 };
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

const EFFECT_FRAME = /renderWithHooks|commitHook/;

/** What one round of a single query adds to the count. A poll or a click that cancels the run before it takes one off. */
function weightOf(previous: Run, run: Run): number {
  const lasted = (previous.end ?? run.start) - previous.start;
  if (!previous.results.length)
    return lasted <= (EFFECT_FRAME.test(run.stack ?? '') ? EFFECT_ROUND_MS : NO_PAUSE_MS) ? 1 : -1;
  if (
    lasted < LONG_POLL_MS.inPlainCode ||
    clockVariableOf(run) ||
    (run.cause.run !== undefined && run.cause.type !== 'revalidate')
  )
    return 1;
  if (lasted >= LONG_POLL_MS.inComponent) return -1;
  return EFFECT_FRAME.test(run.stack ?? '') || (bindingOf(run) ?? 'core') !== 'core' ? 1 : 0;
}

/** Links each run to the one whose end it followed at once, and counts how often that chain comes round. */
function watch({ report, runById }: FindingTools): Watcher {
  const links = new WeakMap<Run, Link>();
  const lastFetched = new WeakMap<Client, number>();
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
      const last = runById(lastFetched.get(run.operation.client));
      const pause = run.start - (last?.end ?? 0);
      if (run.cause.run !== undefined) links.set(run, { after: run.cause.run, pause: 'none', rounds: 0 });
      else if (last && pause < SLOW_RENDER_MS && run.cause.type !== 'devtools' && !run.trigger) {
        links.set(run, { after: last.id, pause: pauseBefore(run, pause), rounds: 0 });
      }
    },

    onEnd(run) {
      if (!run.requests.length || run.operation.kind === 'subscription') return;
      lastFetched.set(run.operation.client, run.id);
      const link = links.get(run);
      const round = link && !isPolled(run) && cycleEndingAt(run);
      if (!round) return;
      const { count, since } = links.get(round.previous)?.chain ?? { count: 1, since: round.previous.start };
      link.chain = { count: count + 1, since };
      const isTight = round.pause === 'none' || (round.pause === 'render' && !keepsAnInterval(run, link.chain));
      const weight = round.cycle.length > 1 ? 1 : weightOf(round.previous, run);
      link.rounds = Math.max(0, roundsOf(round.previous) + (isTight ? weight : -1));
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
      const finding = report(fault, message, [round.previous, ...round.cycle]);
      const mutation = round.cycle.find((member) => member.operation.kind === 'mutation');
      finding.variant = clock ? 'clock' : mutation && 'mutation';
      finding.binding ??= bindingOf(mutation ?? run);
    },
  };
}

function fixFor({ guide, variant, binding }: Finding): Fix {
  if (variant === 'clock')
    return { text: 'Read the clock once, and keep that value.', code: queryWithFixedTime(binding) };
  if (variant !== 'mutation') return { text: guide.fix, code: queryWithTimer(binding) };
  const text =
    'A result sends the mutation, and the mutation brings another result. Send it once, and not from code that depends on a result.';
  return { text, code: mutationSentOnce(binding) };
}

export const refetchLoop: FindingRule = {
  type: 'refetch-loop',
  title: 'Refetch loop',
  fix: 'Something runs the operation again whenever a result arrives. Look for an effect that depends on the result or on fetching. To poll, use a timer.',
  example: queryWithTimer(undefined),
  fixFor,
  watch,
};
