import { type KeyboardEvent, type ReactNode, useMemo, useState } from 'react';
import { disguiseLeaf, formatLeaf, isContainer, previewValue } from '../../model/wording/format';
import type { Secrets } from '../../model/wording/sentence';
import { Placeholder } from '../../protocol/decode-value';
import type { Path } from '../../protocol/mask';
import { useSecrets } from '../state/secrets';
import { Icon } from '../ui/Icon';
import { VirtualList } from '../ui/VirtualList';
import { MAX_MATCHES, matchingRows, PAGE_SIZE, type TreeRow, type TreeState, visibleRows } from './tree-rows';

const TREE_ROW_HEIGHT = 17;
const INDENT_PX = 12;
const LEAF_CHARS = 300;
const SCANNED_CHARS = 100_000;
const NO_NAMES: Path = [];

interface Props {
  label: string;
  value: unknown;
  /** Shows only the rows that hold this text. */
  search?: string;
  /** Takes the height of its rows, up to this many. Without it, the tree fills its column. */
  maxRows?: number;
  /** The names that the value itself stands under. */
  names?: Path;
  /** Another value is about to take this one's place. */
  isOutdated?: boolean;
}

export function tokenClass(value: unknown): string {
  if (typeof value === 'string') return 'token-string';
  if (value instanceof Placeholder && value.isCut) return 'text-warning';
  return value == null || value instanceof Placeholder ? 'token-quiet' : 'token-number';
}

function Highlighted({ text, search }: { text: string; search: string }): ReactNode {
  const start = search ? text.toLowerCase().indexOf(search.toLowerCase()) : -1;
  if (start < 0) return text;
  const end = start + search.length;
  return (
    <>
      {text.slice(0, start)}
      <mark>{text.slice(start, end)}</mark>
      {text.slice(end)}
    </>
  );
}

/** What stands in for a value that is a credential, or holds one. Absent if there is nothing to hide. */
function disguiseOf({ value, names, type }: TreeRow, { isSecret }: Secrets): string | undefined {
  if (type !== 'value' || isContainer(value)) return undefined;
  // A long string opens into lines, so a credential far into it counts too.
  if (disguiseLeaf(value, isSecret, names, SCANNED_CHARS) === formatLeaf(value, SCANNED_CHARS)) return undefined;
  return disguiseLeaf(value, isSecret, names, LEAF_CHARS);
}

/** Any decoded value, as a tree that is built only as far as it is open. Credentials show once they are clicked. */
export function ValueTree({ label, value, search = '', maxRows, names = NO_NAMES, isOutdated }: Props): ReactNode {
  const secrets = useSecrets();
  const [state, setState] = useState<TreeState>({ toggled: new Map(), shown: new Map() });
  const [revealed, setRevealed] = useState<ReadonlySet<string>>(new Set());
  const [activePath, setActivePath] = useState<string>();
  const { rows, matches } = useMemo(
    () =>
      search ? matchingRows(value, search, names) : { rows: visibleRows(value, state, names), matches: undefined },
    [value, search, state, names],
  );
  const active = activePath === undefined ? -1 : rows.findIndex((row) => row.path === activePath);
  const disguised = (row: TreeRow): string | undefined =>
    revealed.has(row.path) ? undefined : disguiseOf(row, secrets);
  const parentPath = (row: TreeRow): string => row.path.slice(0, row.path.lastIndexOf('/'));

  const activate = (row: TreeRow): void => {
    if (disguised(row)) setRevealed(new Set(revealed).add(row.path));
    else if (row.type === 'more') {
      const count = (state.shown.get(parentPath(row)) ?? PAGE_SIZE) * 2;
      setState({ ...state, shown: new Map(state.shown).set(parentPath(row), count) });
    } else if (row.isOpen !== undefined)
      setState({ ...state, toggled: new Map(state.toggled).set(row.path, !row.isOpen) });
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const row = rows[active];
    if (!row || !['Enter', ' ', 'ArrowRight', 'ArrowLeft'].includes(event.key)) return;
    event.preventDefault();
    if (event.key === 'ArrowLeft' && !row.isOpen) setActivePath(row.depth ? parentPath(row) : row.path);
    else if (event.key === 'ArrowRight' && row.isOpen) setActivePath(rows[active + 1]?.path);
    else activate(row);
  };

  const renderValue = (row: TreeRow): ReactNode => {
    if (row.type === 'more')
      return <span className="link">{`Show more (${(row.value as number).toLocaleString('en-US')} left)`}</span>;
    if (row.type === 'line') return <span className="token-string">{row.value as string}</span>;
    const disguise = disguised(row);
    if (disguise) {
      return (
        <span className="secret" title="Hidden credential. Click to show it.">
          {disguise}
        </span>
      );
    }
    if (!isContainer(row.value)) {
      return (
        <span className={tokenClass(row.value)}>
          <Highlighted text={formatLeaf(row.value, LEAF_CHARS)} search={search} />
        </span>
      );
    }
    const preview = previewValue(row.value, secrets.isSecret, 80, row.isOpen ? 0 : 1, row.names);
    return <span className="token-quiet">{preview}</span>;
  };

  return (
    <>
      {matches !== undefined && (
        <p className="tree-matches muted" role="status">
          {matches >= MAX_MATCHES
            ? `The first ${MAX_MATCHES} matches`
            : matches === 1
              ? '1 match'
              : `${matches} matches`}
        </p>
      )}
      {rows.length > 0 && (
        <VirtualList
          isTree
          label={label}
          className={isOutdated ? 'tree outdated' : 'tree'}
          style={maxRows ? { flex: 'none', height: Math.min(rows.length, maxRows) * TREE_ROW_HEIGHT } : undefined}
          rowHeight={TREE_ROW_HEIGHT}
          items={rows}
          keyOf={(row) => row.path}
          selected={active}
          revealKey={activePath}
          onSelect={(row) => setActivePath(row.path)}
          onKeyDown={onKeyDown}
          rowAttributes={(row) => ({
            'aria-level': row.depth + 1,
            'aria-expanded': row.isOpen,
            style: { paddingLeft: 2 + row.depth * INDENT_PX },
            onClick() {
              setActivePath(row.path);
              if (getSelection()?.isCollapsed !== false) activate(row);
            },
          })}
          renderRow={(row) => (
            <>
              <span className="tree-arrow">
                {row.isOpen !== undefined && <Icon name={row.isOpen ? 'expanded' : 'next'} size={12} />}
              </span>
              <span className="ellipsis tree-text">
                {row.name !== undefined && (
                  <>
                    <span className="token-key">
                      <Highlighted text={row.name.slice(0, LEAF_CHARS)} search={search} />
                    </span>
                    {': '}
                  </>
                )}
                {renderValue(row)}
              </span>
            </>
          )}
        />
      )}
    </>
  );
}
