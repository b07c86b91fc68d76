import { type ReactNode, useMemo } from 'react';
import { findingsOn } from '../../model/finding-list';
import type { Operation, Run } from '../../model/types';
import { previewValue } from '../../model/wording/format';
import { runTitle, stateLabel } from '../../model/wording/run-words';
import { decodeValue } from '../../protocol/decode-value';
import type { OperationKind } from '../../protocol/events';
import { VARIABLES } from '../../protocol/renamed-secrets';
import { OverrideBadge } from '../actions/OverrideBadge';
import { revealRun } from '../state/navigation';
import { useSecrets } from '../state/secrets';
import { Icon } from '../ui/Icon';
import { useMore } from '../ui/use-more';

/** Past this, decoding variables for a label would hold up scrolling. */
const MAX_DIGESTED_CHARS = 50_000;

export function KindBadge({ kind }: { kind: OperationKind }): ReactNode {
  return (
    <span className={`kind ${kind}`} role="img" aria-label={kind} title={kind}>
      {kind.charAt(0).toUpperCase()}
    </span>
  );
}

export function VariablesDigest({
  operation: { variables, document },
}: {
  operation: Pick<Operation, 'variables'> & Partial<Operation>;
}): ReactNode {
  const { isSecret } = useSecrets(document?.text);
  return useMemo(() => {
    if (variables === '{}') return '';
    return variables.length > MAX_DIGESTED_CHARS
      ? '{…}'
      : previewValue(decodeValue(variables), isSecret, 60, 2, VARIABLES);
  }, [variables, isSecret]);
}

/** An operation's kind, name and variables, for a row that is a flex container. */
export function OperationName({ operation }: { operation: Operation }): ReactNode {
  return (
    <>
      <KindBadge kind={operation.kind} />
      <span className="ellipsis">
        <span data-testid="operation-name">{operation.label}</span>{' '}
        <span className="muted">
          <VariablesDigest operation={operation} />
        </span>
      </span>
      <OverrideBadge operation={operation} />
      {findingsOn(operation).length > 0 && (
        <span className="text-warning" role="img" aria-label="has findings" title="See the Findings tab">
          <Icon name="warning" size={14} />
        </span>
      )}
    </>
  );
}

export function StateLabel({ run }: { run: Run }): ReactNode {
  const isCalm = run.isPeek || (run.operation.kind === 'subscription' && run.state === 'aborted');
  return <span className={`state ${run.isUnhandled ? 'error' : isCalm ? '' : run.state}`}>{stateLabel(run)}</span>;
}

export function RunLink({ run, children }: { run: Run; children?: ReactNode }): ReactNode {
  return (
    <button
      type="button"
      className="link"
      title={`Show ${runTitle(run)} on the timeline`}
      onClick={() => revealRun(run)}
    >
      {children ?? `${run.operation.label}, ${runTitle(run)}`}
    </button>
  );
}

const MAX_LINKS = 8;

export function RunLinks({ runs }: { runs: readonly Run[] }): ReactNode {
  const [shown, more] = useMore(runs, MAX_LINKS);
  return (
    <span className="links">
      {shown.map((run) => (
        <RunLink key={run.id} run={run}>
          {run.operation.label} <VariablesDigest operation={run.operation} />
          {run.operation.runCount > 1 && ` ${runTitle(run)}`}
        </RunLink>
      ))}
      {more}
    </span>
  );
}
