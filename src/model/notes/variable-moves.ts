import { bindingIn, isSameSite } from '../callers';
import type { DocumentInfo } from '../documents';
import type { Note, NoteRule } from '../rule';
import { policyUsedBy } from '../run-fold';
import type { Client, Run } from '../types';
import { code } from '../wording/quotes';
import { describeMove } from '../wording/variable-words';

const MAX_CALLS = 8;

interface Call {
  run: number;
  stack: string | undefined;
  /** It subscribed and let go within the tick, as a binding does to look in the cache. */
  hasLeft?: boolean;
}

/** The calls that let go of one document, and those that took it up, before the page next yielded. */
interface Handover {
  tick: number;
  left: Call[];
  came: Call[];
  isCrowded?: boolean;
}

/** These bindings ask again from inside their own effects, so the stacks of one component's calls differ. */
const RERUNS_ITSELF = ['vue', 'svelte', 'solid'];

const isOneCaller = (left: Call, came: Call): boolean =>
  isSameSite(left.stack, came.stack) ||
  [left, came].some(({ stack }) => RERUNS_ITSELF.includes(bindingIn(stack) ?? ''));

/**
 * When its variables change, every binding lets go of the old operation and takes up the new one in one go. A list's
 * rows share a call site too, so a move is named only where one call left and one came.
 */
export const variableMoves: NoteRule = (runById) => {
  const current = new WeakMap<Client, WeakMap<DocumentInfo, Handover>>();
  const startedIn = new WeakMap<Run, Handover>();
  const leftIn = new WeakMap<Run, Handover>();

  const handoverAt = ({ operation: { client, document } }: Run, tick: number): Handover => {
    const byDocument = current.get(client) ?? new WeakMap<DocumentInfo, Handover>();
    const known = byDocument.get(document);
    const handover = known?.tick === tick ? known : { tick, left: [], came: [] };
    if (handover !== known) current.set(client, byDocument.set(document, handover));
    return handover;
  };

  const add = (handover: Handover, side: 'left' | 'came', call: Call): void => {
    if (handover[side].length < MAX_CALLS) handover[side].push(call);
    else handover.isCrowded = true;
  };

  const pairIn = (handover: Handover | undefined): [from: Run, to: Run] | undefined => {
    if (!handover || handover.isCrowded || handover.left.length !== 1) return undefined;
    const [left] = handover.left as [Call];
    const [came, another] = handover.came.filter(({ hasLeft }) => !hasLeft);
    const [from, to] = [runById(left.run), runById(came?.run)];
    if (!came || another || !from || !to) return undefined;
    return from.operation === to.operation || isOneCaller(left, came) ? [from, to] : undefined;
  };

  const cancellation = (run: Run): Note | undefined => {
    if (run.state !== 'aborted' || run.isPeek || !run.tornDown || run.operation.kind !== 'query') return undefined;
    const [, to] = pairIn(leftIn.get(run)) ?? [];
    const type = 'cancelled';
    if (to?.operation === run.operation)
      return { type, sentence: ['Cancelled because the app asked for it again before the response came'], runs: [to] };
    const move = to && describeMove(run, to);
    if (move) return { type, sentence: ['Cancelled because ', ...move], runs: [to] };
    const byExchange = run.events.some((event) => event.type === 'teardown' && event.byExchange);
    const reason = byExchange ? 'by an exchange' : 'because the app stopped listening before the response came';
    return { type, sentence: [`Cancelled ${reason}`] };
  };

  const arrival = (run: Run): Note | undefined => {
    const [from, to] = pairIn(startedIn.get(run)) ?? [];
    const move = from && to === run && from.operation !== run.operation && describeMove(from, run);
    return move ? { type: 'variables-changed', sentence: ['Asked because ', ...move], runs: [from] } : undefined;
  };

  /** A binding's `reexecute` keeps the query's policy. A render that asks anew has a memo in its stack. */
  const fruitlessRepeat = (run: Run): Note | undefined => {
    const isFromCache = run.isRepeat && run.cache === 'hit' && policyUsedBy(run) === 'cache-first';
    const [from, to] = (isFromCache && !run.stack?.includes('Memo') && pairIn(startedIn.get(run))) || [];
    if (to !== run || from?.operation !== run.operation) return undefined;
    const sentence = [
      'The app asked again with cache-first, so the cache answered. To refetch, pass ',
      code("{ requestPolicy: 'network-only' }"),
    ];
    return { type: 'asked-again', sentence };
  };

  return {
    onEvent(run, event) {
      const { kind, lifetimes } = run.operation;
      if (kind === 'mutation') return;
      if (event.type === 'join' || (event.type === 'operation' && run.cause.type === 'app')) {
        const handover = handoverAt(run, event.tick);
        add(handover, 'came', { run: run.id, stack: event.stack });
        if (event.type === 'operation') startedIn.set(run, handover);
      } else if (event.type === 'leave' || (event.type === 'teardown' && !event.byExchange)) {
        const handover = handoverAt(run, event.tick);
        const brief = handover.came.findLast((call) => !call.hasLeft && runById(call.run)?.operation === run.operation);
        if (brief) brief.hasLeft = true;
        else {
          add(handover, 'left', { run: run.id, stack: lifetimes.at(-1)?.run.stack });
          leftIn.set(run, handover);
        }
      }
    },

    notesOf: (run) => [arrival(run), cancellation(run), fruitlessRepeat(run)].filter((note) => !!note),
  };
};
