import type { EpochMs, EventOf } from '../../protocol/events';
import { bindingIn } from '../callers';
import type { DocumentInfo } from '../documents';
import { clientKey } from '../finding-list';
import type { FindingRule, FindingTools, Watcher } from '../rule';
import type { Client, Finding, Run } from '../types';
import { queryWithContext, queryWithFixedTime, typenamesOption } from '../wording/snippets';

/** React gives up after 25 renders in a row. */
const MIN_ASKS = 20;
/** Preact loops through its effects, which wait for a frame or for a timer of up to 100 ms. */
const MAX_PAUSE_MS = 250;
const MAX_EVIDENCE = 3;

/** The calls that renders made for one document, with no pause between them. */
interface Streak {
  count: number;
  tick: number;
  at: EpochMs;
  key: number;
  isVarying: boolean;
  /** How many were subscribed to its last operation, the call itself included. */
  subscribers: number;
  runs: number[];
  finding?: Finding;
  /** The reported streak just before it, whose render these calls may be the effects of. */
  before?: Streak;
}

type Ask = EventOf<'operation' | 'join'>;

/** `useQuery` makes its operation in a memo, which runs again only if one of its options has changed. */
const isReactRerender = (stack: string): boolean => stack.includes('updateMemo') && stack.includes('useQuery');

/** Preact's `useQuery` has no such frame, but it lets go of its operation and takes it up again in one go. */
function isPreactRerender(run: Run, { type, tick, stack = '' }: Ask): boolean {
  if (!/preact/.test(stack) || !stack.includes('useQuery') || bindingIn(stack) !== 'preact') return false;
  const before = type === 'join' ? run.events.at(-2) : run.operation.runs.at(-2)?.events.at(-1);
  return (before?.type === 'teardown' || before?.type === 'leave') && before.tick === tick;
}

function watch({ report, withdraw, runById }: FindingTools): Watcher {
  const streaks = new WeakMap<Client, WeakMap<DocumentInfo, Streak>>();
  const evidenceOf = ({ runs }: Streak): Run[] => runs.flatMap((id) => runById(id) ?? []);

  const takeBack = (streak: Streak): void => {
    if (streak.finding) for (const run of evidenceOf(streak)) withdraw(streak.finding, run);
  };

  const continues = (streak: Streak, run: Run, ask: Ask, isReact: boolean): boolean => {
    const isSameKey = streak.key === run.operation.key;
    // A list's rows ask with variables of their own, but only a render that React has to repeat has this frame.
    if (isReact) return streak.tick === ask.tick && (isSameKey || !!ask.stack?.includes('renderWithHooksAgain'));
    return isSameKey && ask.at - streak.at <= MAX_PAUSE_MS;
  };

  return {
    onEvent(run, ask) {
      if ((ask.type !== 'operation' && ask.type !== 'join') || !ask.stack || run.operation.kind !== 'query') return;
      const { client, document, key, label } = run.operation;
      const isReact = isReactRerender(ask.stack);
      if (!isReact && !isPreactRerender(run, ask)) return;
      const byDocument = streaks.get(client) ?? new WeakMap<DocumentInfo, Streak>();
      let streak = byDocument.get(document);
      // Many components that share a query ask for it in one render too. Unlike a loop, they go on to subscribe.
      if (isReact && streak?.key === key && ask.subscribers > streak.subscribers) {
        takeBack(streak);
        if (streak.before) takeBack(streak.before);
        streak = undefined;
      }
      const { tick, at, subscribers } = ask;
      if (!streak || !continues(streak, run, ask, isReact)) {
        const before = streak?.finding && streak.key === key ? { ...streak, before: undefined } : undefined;
        streak = { count: 0, tick, at, key, isVarying: false, subscribers, runs: [], before };
      }
      streaks.set(client, byDocument.set(document, streak));
      // Preact's rows all subscribe within one tick, and its loop takes a tick for each round.
      if (isReact || tick !== streak.tick) streak.count++;
      Object.assign(streak, { tick, at, key, subscribers, isVarying: streak.isVarying || key !== streak.key });
      if (streak.runs.length < MAX_EVIDENCE && !streak.runs.includes(run.id)) streak.runs.push(run.id);
      if (streak.count < MIN_ASKS) return;
      const why = streak.isVarying
        ? 'each time with other variables. One of them gets a new value on every render.'
        : 'with equal variables. Its context is a new object on every render.';
      const message = `${label} was asked for ${streak.count} times while rendering, ${why}`;
      streak.finding = report(`${clientKey(client)} ${label}`, message, evidenceOf(streak));
      streak.finding.variant = streak.isVarying ? 'variables' : undefined;
    },
  };
}

export const renderLoop: FindingRule = {
  type: 'render-loop',
  title: 'Render loop',
  fix: 'Memoise context, or move it out of the component. useQuery compares it by identity, and starts again when it differs.',
  example: queryWithContext('react', typenamesOption(undefined)),
  fixFor: ({ guide, variant }) =>
    variant === 'variables'
      ? {
          text: 'Work out a random or time-based variable once, and keep it in state.',
          code: queryWithFixedTime('react'),
        }
      : { text: guide.fix, code: guide.example },
  watch,
};
