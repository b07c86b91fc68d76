import { changedNothing } from '../by-document';
import { isRefetch } from '../refetch';
import type { Branch, Step, StepCounts } from '../story';
import type { Route, Run } from '../types';
import { formatDuration } from './format';
import { describeInput } from './input-words';
import { quoteText } from './quotes';
import type { Sentence } from './sentence';
import { listed, plural } from './words';

const MAX_NAMES = 3;

export const NO_TRIGGERS = 'No click or change of route was recorded, so each run stands alone with what it set off.';

export const describeRoute = ({ event }: Route): Sentence => [
  'Route ',
  quoteText(event.url),
  ...(event.late ? [' (changed some time before)'] : []),
];

/** What the user did, or else where the page went. It is empty for a run that stands alone. */
export const describeOpening = ({ input, route }: Step): Sentence =>
  input ? describeInput(input) : route ? describeRoute(route) : [];

/** Where an input took the page. */
export const describeDestination = ({ input, route }: Step): Sentence =>
  input && route ? [' → ', quoteText(route.event.url)] : [];

function nameRuns(runs: readonly Run[]): string {
  const counts = new Map<string, Set<number>>();
  for (const { operation } of runs) {
    counts.set(operation.label, (counts.get(operation.label) ?? new Set<number>()).add(operation.id));
  }
  const names = [...counts].map(([label, { size }]) => (size > 1 ? `${label} ×${size}` : label));
  const more = names.length - MAX_NAMES;
  return listed(more > 1 ? [...names.slice(0, MAX_NAMES), `${more} more`] : names);
}

/** The runs that an opening started. An arrow is a cause that was observed, and "then" is only an order in time. */
export function describeRoots({ roots, input }: Step): string {
  const runs = roots.filter((run) => !run.isPeek);
  const started = runs.filter((run) => input && run.trigger === input);
  const later = runs.filter((run) => !input || run.trigger !== input);
  return (started.length ? ` → ${nameRuns(started)}` : '') + (later.length ? `, then ${nameRuns(later)}` : '');
}

/** `2 refetches, 1 changed nothing`. It is empty if nothing was set off. */
export function describeEffects({ refetches, unchanged, rereads, others }: StepCounts): string {
  const whichUnchanged = refetches === 1 ? 'which' : unchanged.toLocaleString('en-US');
  return [
    refetches && (refetches === 1 ? '1 refetch' : `${refetches.toLocaleString('en-US')} refetches`),
    unchanged && `${whichUnchanged} changed nothing`,
    rereads && `${plural(rereads, 're-read')} from the cache`,
    others && plural(others, refetches || rereads ? 'other run' : 'more run'),
  ]
    .filter(Boolean)
    .join(', ');
}

/** A few words on one run of a step, beside its name. */
export function describeBranch({ run, tie }: Pick<Branch, 'run' | 'tie'>, { route }: Step): string {
  if (changedNothing(run)) return 'refetched, changed nothing';
  if (isRefetch(run)) return 'refetched';
  if (run.cause.type === 'optimistic') return 're-read for the optimistic update';
  if (run.cause.type === 'cache-update') return 're-read';
  if (tie !== 'after-route' || !route || route.event.late || run.start < route.at) return '';
  return `started ${formatDuration(run.start - route.at)} after the route changed`;
}
