import './findings.css';
import type { ReactNode } from 'react';
import { fixOf } from '../../model/fixes';
import type { Session } from '../../model/session';
import type { Finding } from '../../model/types';
import { CallSite } from '../call-site/CallSite';
import { RunLinks } from '../parts/run-labels';
import { LinkedSentence } from '../parts/Sentence';
import { useSession } from '../state/recording';
import { Icon } from '../ui/Icon';
import { EmptyState, Facts, Scroll } from '../ui/layout';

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

export function FindingsView(): ReactNode {
  const session = useSession();
  const findings = session.findings.all;
  if (!findings.length) {
    return (
      <EmptyState title="No findings">
        <p>
          urql Lens watches for refetch loops, lists that fail to update, missing keys, stuck operations, a request for
          each item, and faults in the client's set-up.
        </p>
      </EmptyState>
    );
  }
  return (
    <Scroll>
      {findings.map((finding) => (
        <FindingCard key={finding.key} finding={finding} session={session} />
      ))}
    </Scroll>
  );
}
