import './findings.css';
import type { ReactNode } from 'react';
import { FINDINGS_LEFT_OUT } from '../../model/finding-list';
import { fixOf } from '../../model/fixes';
import type { Session } from '../../model/session';
import type { Finding } from '../../model/types';
import { CallSite } from '../call-site/CallSite';
import { RunLinks } from '../parts/run-labels';
import { LinkedSentence } from '../parts/Sentence';
import { useSession } from '../state/recording';
import { Icon } from '../ui/Icon';
import { EmptyState, Facts, Scroll } from '../ui/layout';
import { useMore } from '../ui/use-more';
import { setDismissed } from './dismissed';

/** Every card is drawn again when events arrive, and hundreds of one type would bury the other types. */
const FIRST_CARDS = 10;
const MORE_CARDS = 50;

function FindingCard({ finding, session }: { finding: Finding; session: Session }): ReactNode {
  const fix = fixOf(finding);
  const runs = finding.runs.flatMap((id) => session.run(id) ?? []);
  const client = finding.stack ? session.clients.find(({ stack }) => stack === finding.stack) : undefined;
  return (
    <article className="finding section" data-testid="finding" data-type={finding.type}>
      <div className="finding-report">
        <div className="section-title">
          <span className="text-warning">
            <Icon name="warning" />
          </span>
          <h2>{finding.guide.title}</h2>
          <span className="badge">{finding.type}</span>
          <button type="button" className="link dismiss" onClick={() => void setDismissed(finding, true)}>
            Dismiss
          </button>
        </div>
        <p>
          <LinkedSentence sentence={finding.sentence} />
        </p>
        <Facts
          rows={[
            ['Evidence', finding.runs.length > 0 && (runs.length ? <RunLinks runs={runs} /> : 'No longer retained')],
            ['Created at', !!finding.stack && <CallSite stack={finding.stack} log={client?.info.log} />],
          ]}
        />
      </div>
      <div className="finding-fix">
        <p>
          <b>Fix.</b> {fix.text} For example:
        </p>
        <pre className="code">{fix.code}</pre>
      </div>
    </article>
  );
}

function FindingsOfType({ findings, session }: { findings: Finding[]; session: Session }): ReactNode {
  const [shown, more] = useMore(findings, FIRST_CARDS, MORE_CARDS);
  return (
    <>
      {shown.map((finding) => (
        <FindingCard key={finding.key} finding={finding} session={session} />
      ))}
      {more && (
        <p className="more-findings section" data-testid="more-findings">
          <span className="muted">{findings[0]?.guide.title}:</span> {more}
        </p>
      )}
    </>
  );
}

function Dismissed({ findings }: { findings: Finding[] }): ReactNode {
  return (
    <section className="dismissed-findings" aria-label="Dismissed findings" data-testid="dismissed-findings">
      <h2 className="muted">Dismissed</h2>
      {findings.map((finding) => (
        <p key={finding.key}>
          <span className="muted">
            {finding.guide.title}: <LinkedSentence sentence={finding.sentence} />
          </span>{' '}
          <button type="button" className="link" onClick={() => void setDismissed(finding, false)}>
            Restore
          </button>
        </p>
      ))}
    </section>
  );
}

export function FindingsView(): ReactNode {
  const session = useSession();
  const { all: findings, dismissed, hasLeftSomeOut } = session.findings;
  if (!findings.length && !dismissed.length) {
    return (
      <EmptyState title="No findings">
        <p>
          urql Lens watches for loops, ignored options, lists that fail to update, missing keys, stuck operations, a
          request for each item, and faults in the client's set-up.
        </p>
      </EmptyState>
    );
  }
  return (
    <Scroll>
      {hasLeftSomeOut && (
        <div className="banner warning" role="status" data-testid="findings-left-out">
          <Icon name="warning" />
          {FINDINGS_LEFT_OUT}
        </div>
      )}
      {[...new Set(findings.map(({ type }) => type))].map((type) => (
        <FindingsOfType key={type} findings={findings.filter((finding) => finding.type === type)} session={session} />
      ))}
      {dismissed.length > 0 && <Dismissed findings={dismissed} />}
    </Scroll>
  );
}
