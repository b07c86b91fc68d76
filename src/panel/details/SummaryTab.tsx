import type { ReactNode } from 'react';
import { findingsOn } from '../../model/finding-list';
import type { Consequence, Note } from '../../model/rule';
import type { Finding, Run } from '../../model/types';
import { explainCause, explainNoRequest } from '../../model/wording/explain';
import { quoteText } from '../../model/wording/quotes';
import { describeClient, outcomeOf, timingOf } from '../../model/wording/run-words';
import { sentenceText } from '../../model/wording/sentence';
import { CallSite } from '../call-site/CallSite';
import { ErrorMessages } from '../parts/ErrorMessages';
import { RunLinks, StateLabel } from '../parts/run-labels';
import { LinkedSentence } from '../parts/Sentence';
import { showCacheAround } from '../state/cache-picks';
import { showTab } from '../state/navigation';
import { useSession } from '../state/recording';
import { Icon } from '../ui/Icon';
import { Facts, Scroll, Section } from '../ui/layout';

function FixLink(): ReactNode {
  return (
    <button type="button" className="link" onClick={() => showTab('findings')}>
      See the fix
    </button>
  );
}

/** Many facts are both a note and a finding, and the Summary says each once. */
const restates = (note: Note, run: Run, finding: Finding): boolean =>
  (note.type === finding.type && finding.runs.includes(run.id)) ||
  finding.message.includes(sentenceText(note.sentence));

function NoteLine({ note, hasFix }: { note: Note; hasFix: boolean }): ReactNode {
  const { type, sentence, runs, code } = note;
  const tone = hasFix ? 'warning' : note.tone;
  const unnamed = runs?.filter((run) => !sentence.includes(run));
  return (
    <div className={tone ? { aside: 'remark muted', warning: 'note warning' }[tone] : 'remark'} data-testid={type}>
      {tone === 'warning' && (
        <>
          <Icon name="warning" size={14} />{' '}
        </>
      )}
      <LinkedSentence sentence={sentence} /> {!!unnamed?.length && <RunLinks runs={unnamed} />} {hasFix && <FixLink />}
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
  // A dropped run's note says the same, with the reason.
  const noRequest = run.state !== 'dropped' && explainNoRequest(run, runById);
  const notes = session.notesOf(run);
  const findings = findingsOn(operation);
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
        {notes.map((note, index) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: notes of one type can read alike once they are masked.
          <NoteLine key={index} note={note} hasFix={findings.some((finding) => restates(note, run, finding))} />
        ))}
        {error && <ErrorMessages error={error} />}
        {findings
          .filter((finding) => !notes.some((note) => restates(note, run, finding)))
          .map((finding) => (
            <p key={finding.key} className="note warning">
              <Icon name="warning" size={14} /> <LinkedSentence sentence={finding.sentence} /> <FixLink />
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
            ['Route', run.route && <LinkedSentence key="route" sentence={[quoteText(run.route.event.url)]} />],
            ['Policy', operation.kind === 'query' && run.info.policy],
            ['Client', describeClient(client)],
            [
              'Called from',
              !!run.stack && (cause.type === 'app' || cause.type === 'exchange') && (
                <CallSite stack={run.stack} log={client.info.log} at={run.start} />
              ),
            ],
          ]}
        />
      </Section>
    </Scroll>
  );
}
