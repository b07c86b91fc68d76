import type { ReactNode } from 'react';
import { Icon } from '../ui/Icon';
import type { Problem } from './check-request';
import { editors, goTo } from './editors';

/** Why the request was not sent. `onInsist` is given if nothing but doubts stopped it. */
export function ProblemBar({ problems, onInsist }: { problems: Problem[]; onInsist?(): void }): ReactNode {
  const [first] = problems;
  if (!first) return null;
  const { doc } = editors[first.part].state;
  return (
    <div className="banner error console-note" role="alert" data-testid="console-problem">
      <Icon name="error" size={14} />
      <span className="spacer">
        <b>Not sent.</b> {first.message.slice(0, 300)}{' '}
        <button type="button" className="link" onClick={() => goTo(first)}>
          {first.part}, line {doc.lineAt(Math.min(first.from, doc.length)).number}
        </button>
        {problems.length > 1 && ` and ${problems.length - 1} more`}
      </span>
      {onInsist && (
        <button type="button" className="button" onClick={onInsist}>
          Send anyway
        </button>
      )}
    </div>
  );
}
