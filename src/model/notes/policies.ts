import { bindingOf } from '../callers';
import type { Note, NoteRule } from '../rule';
import { policyUsedBy } from '../run-fold';
import type { Run } from '../types';

/** A suspended component mounts as soon as its data is there. A call any later than this is another component's. */
const RESUMES_WITHIN_MS = 2000;

function changedPolicy(run: Run): Note | undefined {
  const { info, policyUsed, operation, results } = run;
  const changedTo = (policy: string): string => `An exchange changed the policy from ${info.policy} to ${policy}`;
  if (policyUsed && !run.isPeek) return { type: 'policy-changed', sentence: [changedTo(policyUsed.slice(0, 60))] };
  // An older recording does not say so, but the document cache calls a hit stale under one policy only.
  const isUpgraded =
    operation.client.cache === 'document' &&
    info.policy === 'cache-first' &&
    run.hasCacheEvent &&
    results[0]?.event.stale;
  return isUpgraded
    ? { type: 'policy-changed', sentence: [`${changedTo('cache-and-network')} (inferred)`] }
    : undefined;
}

function hasSuspended(run: Run): boolean {
  const first = run.results[0]?.event;
  return (
    run.cause.type === 'app' && !!first && !first.sync && !run.isRepeat && !!run.context?.includes('"suspense":true')
  );
}

/** Says how a run's policy came to send a request that the app did not seem to ask for. */
export const policies: NoteRule = (runById) => {
  const resumes = new WeakMap<Run, number>();

  const askedAfterSuspending = (run: Run): Note | undefined => {
    const ask = run.cause.type === 'revalidate' ? runById(run.cause.run) : run;
    const suspended = ask && runById(resumes.get(ask));
    if (!ask || !suspended || ask.isPeek || bindingOf(suspended) !== 'react') return undefined;
    const policy = policyUsedBy(ask);
    const effect = policy === 'network-only' ? 'sends a request' : 'revalidates';
    const sentence = ['React asked again after suspending on ', suspended, `, and ${policy} ${effect} on each ask`];
    return policy.includes('network') ? { type: 'suspense', sentence } : undefined;
  };

  return {
    onStart(run) {
      const earlier = run.operation.runs.at(-2);
      const isSoon = earlier?.end !== undefined && run.start - earlier.end < RESUMES_WITHIN_MS;
      // A call through `reexecute` is made in a state update, and not in the memo that made the first.
      const isSameCall = run.cause.type === 'app' && !run.trigger && !!run.stack?.includes('Memo');
      if (isSoon && isSameCall && hasSuspended(earlier)) resumes.set(run, earlier.id);
    },

    notesOf: (run) => [askedAfterSuspending(run), changedPolicy(run)].filter((note) => !!note),
  };
};
