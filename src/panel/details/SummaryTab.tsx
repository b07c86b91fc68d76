import type { ReactNode } from 'react';
import { explainCause, explainJoins, explainNoRequest } from '../../model/explain';
import type { Operation, Run } from '../../model/types';
import { listed, plural } from '../../model/values';
import { CacheLinks, GraphcacheNotes } from '../cache/RunCacheNotes';
import { showTab } from '../state/navigation';
import { useSession } from '../state/recording';
import { formatClock, formatDuration } from '../ui/format';
import { Icon } from '../ui/Icon';
import { Facts, Scroll, Section } from '../ui/layout';
import { LinkedSentence, RunLinks, StateLabel } from '../ui/run-labels';
import { CallSite } from './CallSite';
import { ErrorMessages } from './ErrorMessages';

const CACHE_NAMES = { document: 'document cache', graphcache: 'Graphcache' };

const newestRuns = (operations: Operation[]): Run[] => operations.flatMap(({ runs }) => runs.slice(-1));

/** What a run did to other queries and, just as often the question, what it did not do. */
function consequenceRows(run: Run, effects: Run[]): [string, ReactNode][] {
  const { typenames = [], droppedInactive = [], untouched = [] } = run.invalidation ?? {};
  const withReason = (operations: Operation[], reason: string): ReactNode =>
    operations.length > 0 && (
      <>
        <RunLinks runs={newestRuns(operations)} />
        <span className="muted">{reason}</span>
      </>
    );
  return [
    ['Invalidated', run.invalidation && (listed(typenames) || 'no types')],
    ['Set off', effects.length > 0 && <RunLinks runs={effects} />],
    ['Dropped', withReason(droppedInactive, 'Not in use, so fetched again when next asked for.')],
    [
      'Left alone',
      withReason(
        untouched,
        typenames.length ? `In use, but holding no ${typenames.join(' or ')}.` : 'In use, but no type was invalidated.',
      ),
    ],
  ];
}

function timingOf({ start, end, results, operation }: Run): string {
  const first = results[0]?.event.at;
  const isStreamed = first !== undefined && (results.length > 1 || end === undefined);
  return [
    formatClock(start),
    isStreamed && `first result after ${formatDuration(first - start)}`,
    end !== undefined && `${operation.kind === 'subscription' ? 'lasted' : 'took'} ${formatDuration(end - start)}`,
  ]
    .filter(Boolean)
    .join(' · ');
}

export function SummaryTab({ run }: { run: Run }): ReactNode {
  const session = useSession();
  const runById = (id: number | undefined): Run | undefined => session.run(id);
  const { operation, cause } = run;
  const { client } = operation;
  const noRequest = explainNoRequest(run, runById);
  const joins = explainJoins(run);
  const error = run.results.at(-1)?.event.error;
  const effects = run.effects.flatMap((id) => runById(id) ?? []);
  const outcome = [
    run.cache !== 'none' && `cache ${run.cache}`,
    client.info.debug && plural(run.requests.length, 'request'),
    plural(run.results.length, 'result'),
    run.ending ?? (run.tornDown && 'torn down'),
  ];

  return (
    <Scroll>
      <Section>
        <p className="why" data-testid="cause">
          <LinkedSentence sentence={explainCause(run, runById)} />
          {cause.inferred && cause.type !== 'app' && <span className="muted"> (inferred)</span>}
        </p>
        {noRequest && (
          <p className="muted">
            <LinkedSentence sentence={noRequest} />
          </p>
        )}
        {joins && <p className="muted">{joins}</p>}
        {run.isIncomplete && <p className="muted">Some of this run's events were not recorded</p>}
        {run.isUnwatched && <p className="muted">Its results do not pass urql Lens. Its response is under Network</p>}
        <GraphcacheNotes run={run} />
        {error && <ErrorMessages error={error} />}
        {[...(operation.findings ?? [])].map((finding) => (
          <p key={finding.key} className="note warning">
            <Icon name="warning" size={14} /> {finding.message}{' '}
            <button type="button" className="link" onClick={() => showTab('findings')}>
              See the fix
            </button>
          </p>
        ))}
      </Section>
      <Section>
        <Facts
          rows={[
            [
              'Outcome',
              <>
                <StateLabel run={run} /> · {outcome.filter(Boolean).join(' · ')}
              </>,
            ],
            ...consequenceRows(run, effects),
            ['Show cache', <CacheLinks key="cache" run={run} />],
            ['Timing', timingOf(run)],
            ['Policy', operation.kind === 'query' && run.info.policy],
            ['Client', client.cache ? `${client.label} · ${CACHE_NAMES[client.cache]}` : client.label],
            [
              'Called from',
              !!run.stack && (cause.type === 'app' || cause.type === 'exchange') && (
                <CallSite stack={run.stack} log={client.info.log} />
              ),
            ],
          ]}
        />
      </Section>
    </Scroll>
  );
}
