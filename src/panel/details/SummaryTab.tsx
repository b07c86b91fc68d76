import type { ReactNode } from 'react';
import type { Consequence, Note } from '../../model/rule';
import type { Run } from '../../model/types';
import { explainCause, explainNoRequest } from '../../model/wording/explain';
import { describeClient, outcomeOf, timingOf } from '../../model/wording/run-words';
import { CallSite } from '../call-site/CallSite';
import { ErrorMessages } from '../parts/ErrorMessages';
import { RunLinks, StateLabel } from '../parts/run-labels';
import { LinkedSentence } from '../parts/Sentence';
import { showCacheAround } from '../state/cache-picks';
import { showTab } from '../state/navigation';
import { useSession } from '../state/recording';
import { Icon } from '../ui/Icon';
import { Facts, Scroll, Section } from '../ui/layout';

function NoteLine({ note: { type, sentence, tone, runs, code } }: { note: Note }): ReactNode {
  const unnamed = runs?.filter((run) => !sentence.includes(run));
  return (
    <div className={tone ? { aside: 'remark muted', warning: 'note warning' }[tone] : 'remark'} data-testid={type}>
      {tone === 'warning' && (
        <>
          <Icon name="warning" size={14} />{' '}
        </>
      )}
      <LinkedSentence sentence={sentence} /> {!!unnamed?.length && <RunLinks runs={unnamed} />}
      {code && <pre className="code">{code}</pre>}
    </div>
  );
}

const consequenceRow = ({ label, runs, sentence }: Consequence): [string, ReactNode] => [
  label,
  <>
    {runs && <RunLinks runs={runs} />}
    {sentence && (
      <span className={runs && 'muted'}>
        <LinkedSentence sentence={sentence} />
      </span>
    )}
  </>,
];

function CacheLinks({ run }: { run: Run }): ReactNode {
  return (
    <span className="links" data-testid="cache-links">
      {(['before', 'after'] as const).map((side) => (
        <button key={side} type="button" className="link" onClick={() => showCacheAround(run, side)}>
          {side} this run
        </button>
      ))}
    </span>
  );
}

export function SummaryTab({ run }: { run: Run }): ReactNode {
  const session = useSession();
  const runById = (id: number | undefined): Run | undefined => session.run(id);
  const { operation, cause } = run;
  const { client } = operation;
  const noRequest = explainNoRequest(run, runById);
  const error = run.results.at(-1)?.event.error;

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
        {session.notesOf(run).map((note, index) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: notes of one type can read alike once they are masked.
          <NoteLine key={index} note={note} />
        ))}
        {error && <ErrorMessages error={error} />}
        {[...(operation.findings ?? [])].map((finding) => (
          <p key={finding.key} className="note warning">
            <Icon name="warning" size={14} /> <LinkedSentence sentence={finding.sentence} />{' '}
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
                <StateLabel run={run} /> · {outcomeOf(run)}
              </>,
            ],
            ...session.consequencesOf(run).map(consequenceRow),
            ['Show cache', <CacheLinks key="cache" run={run} />],
            ['Timing', timingOf(run)],
            ['Policy', operation.kind === 'query' && run.info.policy],
            ['Client', describeClient(client)],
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
