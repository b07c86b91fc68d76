import { type ReactNode, useDeferredValue, useState } from 'react';
import { formatDuration } from '../../model/wording/format';
import { plural } from '../../model/wording/words';
import { placeOf } from '../actions/availability';
import { ResultView } from '../parts/ResultView';
import { RunLink } from '../parts/run-labels';
import { useSession } from '../state/recording';
import { DocumentOnShow } from '../state/secrets';
import { IconButton } from '../ui/Icon';
import { withModifier } from '../ui/keys';
import { EmptyState } from '../ui/layout';
import type { Execution } from './execution';
import { useExecution } from './sender';

function describe({ phase, kind, results, start, overriddenRun, client }: Execution): string {
  const last = results.at(-1)?.event;
  if (phase === 'live') {
    if (overriddenRun !== undefined) return 'Held by an override';
    return kind === 'subscription' ? 'Listening' : last?.stale ? 'Revalidating' : 'Waiting';
  }
  if (phase !== 'done') {
    const place = placeOf(client);
    return {
      ended: 'Ended',
      stopped: 'Stopped',
      gone: `The ${place} went away`,
      refused: `No answer from the ${place}`,
    }[phase];
  }
  if (start?.run.policy === 'cache-only' && last?.outcome === 'miss') return 'Not in the cache';
  const outcome = last?.error !== undefined ? 'Failed' : last?.outcome === 'hit' ? 'From the cache' : 'Done';
  return `${outcome} in ${formatDuration((last?.at ?? 0) - (start?.at ?? 0))}`;
}

export function ExecutionStatus(): ReactNode {
  const { execution } = useExecution();
  const session = useSession();
  if (!execution) return null;
  const run = session.runOfRequest(execution.request);
  const notes = [
    describe(execution),
    execution.resultCount > 1 && plural(execution.resultCount, 'result'),
    execution.start?.hasJoined && 'joined a run of the app',
  ];
  return (
    <span className="console-status">
      <span className="muted ellipsis" role="status" data-testid="console-status">
        {notes.filter(Boolean).join(' · ')}
      </span>
      {run && <RunLink run={run}>Timeline</RunLink>}
    </span>
  );
}

function Results({ execution }: { execution: Execution }): ReactNode {
  const { results, resultCount } = execution;
  /** Counted from 1. With none, it follows the newest. */
  const [picked, pick] = useState<number>();
  const dropped = resultCount - results.length;
  const number = Math.max(picked ?? resultCount, dropped + 1);
  const result = results[number - dropped - 1];
  if (!result) {
    return (
      <EmptyState title={execution.phase === 'live' ? 'No result yet' : 'No result'}>
        {execution.refusal && <p role="alert">{execution.refusal}</p>}
      </EmptyState>
    );
  }
  const picker = resultCount > 1 && (
    <span className="toolbar-group result-picker" data-testid="result-picker">
      <IconButton
        icon="previous"
        label="Previous result"
        disabled={number <= dropped + 1}
        onClick={() => pick(number - 1)}
      />
      {number} of {resultCount}
      <IconButton icon="next" label="Next result" disabled={number === resultCount} onClick={() => pick(number + 1)} />
      <IconButton icon="follow" label="Follow the newest result" disabled={!picked} onClick={() => pick(undefined)} />
    </span>
  );
  return (
    <DocumentOnShow value={result.event.run.document}>
      <ResultView result={result} picker={picker} />
    </DocumentOnShow>
  );
}

export function ExecutionView({ whyNot }: { whyNot: string | undefined }): ReactNode {
  const execution = useDeferredValue(useExecution((state) => state.execution));
  if (execution) return <Results key={execution.request} execution={execution} />;
  return (
    <EmptyState title={whyNot ? 'Nothing can be run' : 'Send an operation through the app’s client'}>
      <p>
        {whyNot ??
          `It passes the app’s own exchanges, with its credentials and its cache. Press ${withModifier('Enter')} to run.`}
      </p>
    </EmptyState>
  );
}
