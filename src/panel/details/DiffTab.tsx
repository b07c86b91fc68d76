import { type ReactNode, useCallback, useMemo, useState } from 'react';
import { type Change, diffInSteps, diffValues, namesIn } from '../../model/diff';
import type { Run } from '../../model/types';
import { hasData } from '../../model/values';
import { previewValue } from '../../model/wording/format';
import { whyNoChanges } from '../../model/wording/run-words';
import { plural } from '../../model/wording/words';
import { decodeValue } from '../../protocol/decode-value';
import type { EncodedValue } from '../../protocol/events';
import { RunLink } from '../parts/run-labels';
import { useSession } from '../state/recording';
import { useSecrets } from '../state/secrets';
import { EmptyState, Scroll } from '../ui/layout';
import { Secret } from '../ui/Secret';
import { useSliced } from '../ui/use-sliced';
import { usePickedResult } from './ResultPicker';
import { NoResult } from './ResultTab';

const PAGE_SIZE = 200;
const AT_ONCE_CHARS = 200_000;
const PREVIEW_CHARS = 400;
const SIGNS: Record<Change['type'], string> = { added: '+', removed: '−', changed: '~', reordered: '↕' };

function ChangeRow({ change }: { change: Change }): ReactNode {
  const secrets = useSecrets();
  const show = (value: unknown): ReactNode => {
    const disguise = previewValue(value, secrets.isSecret, PREVIEW_CHARS, 2, namesIn(change.path));
    return <Secret text={previewValue(value, () => false, PREVIEW_CHARS)} disguise={disguise} />;
  };
  return (
    <li className="change" data-testid="change">
      <span role="img" aria-label={change.type}>
        {SIGNS[change.type]}
      </span>
      <span>
        <span className="token-key">{change.path || 'data'}</span>{' '}
        {'before' in change && <del>{show(change.before)}</del>}
        {change.type === 'changed' && ' → '}
        {'after' in change && <ins>{show(change.after)}</ins>}
        {change.type === 'reordered' && 'changed order'}
      </span>
    </li>
  );
}

/** Absent while a large pair is being compared. */
function useChanges(before: EncodedValue | undefined, after: EncodedValue | undefined): Change[] | undefined {
  const atOnce = useMemo(() => {
    if (!before || !after || before === after || !hasData(after)) return [];
    const isSmall = before.length + after.length <= AT_ONCE_CHARS;
    return isSmall ? diffValues(decodeValue(before), decodeValue(after)) : undefined;
  }, [before, after]);
  const compare = useCallback(
    function* () {
      return { before, after, changes: atOnce ?? (yield* diffInSteps(before ?? '', after ?? '')) };
    },
    [before, after, atOnce],
  );
  const last = useSliced(compare, 0);
  return atOnce ?? (last && last.before === before && last.after === after ? last.changes : undefined);
}

export function DiffTab({ run }: { run: Run }): ReactNode {
  const session = useSession();
  const [result, picker] = usePickedResult(run);
  const [shown, setShown] = useState(PAGE_SIZE);
  const before = result?.previous?.data;
  const after = result?.event.data;
  const changes = useChanges(before, after);
  if (!result) return <NoResult run={run} />;
  const earlier = session.run(result.previous?.run);
  const since =
    earlier && earlier !== run ? <RunLink run={earlier}>run {earlier.number}</RunLink> : 'the previous result';

  let body: ReactNode;
  if (!hasData(after) || !before) body = <EmptyState title={whyNoChanges(result)} />;
  else if (!changes) body = <EmptyState title="Comparing…" />;
  else if (!changes.length) {
    body = (
      <EmptyState title={whyNoChanges(result)}>
        <p>The data is the same as in {since}.</p>
      </EmptyState>
    );
  } else {
    body = (
      <Scroll>
        <p className="diff-title muted">
          {plural(changes.length, 'change')} since {since}
        </p>
        <ul className="changes mono">
          {changes.slice(0, shown).map((change) => (
            <ChangeRow key={`${change.type} ${change.path}`} change={change} />
          ))}
        </ul>
        {changes.length > shown && (
          <button type="button" className="link diff-title" onClick={() => setShown(shown + PAGE_SIZE)}>
            Show more
          </button>
        )}
      </Scroll>
    );
  }
  return (
    <>
      {picker && <div className="toolbar">{picker}</div>}
      {body}
    </>
  );
}
