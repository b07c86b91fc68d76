import { formatLeaf, isContainer, pathTo } from '../../model/wording/format';
import { Placeholder } from '../../protocol/decode-value';
import type { Path } from '../../protocol/mask';

/** A string longer than this opens into lines of this length. */
const LINE_CHARS = 60;
/** How many rows open by themselves. */
const AUTO_OPEN_ROWS = 150;
/** How many children show at a time. */
export const PAGE_SIZE = 1000;
export const MAX_MATCHES = 500;

export interface TreeRow {
  path: string;
  depth: number;
  name?: string;
  value: unknown;
  /** `line` is one line of a long string. `more` stands for the children that are not shown yet. */
  type: 'value' | 'line' | 'more';
  /** Absent for a row that cannot open. */
  isOpen?: boolean;
  /** The names that the value stands under, by which it may be a credential. */
  names: Path;
}

export interface TreeState {
  /** What the user opened or closed. */
  toggled: ReadonlyMap<string, boolean>;
  /** How many children of a row show, where the user asked for more. */
  shown: ReadonlyMap<string, number>;
}

interface Children {
  count: number;
  at(index: number): [name: string, value: unknown];
}

const longText = (value: unknown): string | undefined => {
  const text = value instanceof Placeholder ? value.text : value;
  return typeof text === 'string' && text.length > LINE_CHARS ? text : undefined;
};

function childrenOf(value: unknown): Children | undefined {
  const text = longText(value);
  if (text) {
    const count = Math.ceil(text.length / LINE_CHARS);
    return { count, at: (index) => ['', text.slice(index * LINE_CHARS, (index + 1) * LINE_CHARS)] };
  }
  if (!isContainer(value)) return undefined;
  if (Array.isArray(value) || value instanceof Set) {
    const items = Array.isArray(value) ? value : [...value];
    return { count: items.length, at: (index) => [String(index), items[index]] };
  }
  const entries: [unknown, unknown][] = value instanceof Map ? [...value] : Object.entries(value);
  return {
    count: entries.length,
    at(index) {
      const [key, item] = entries[index] as [unknown, unknown];
      if (isContainer(key)) return [String(index), { key, value: item }];
      return [typeof key === 'string' ? key : formatLeaf(key, LINE_CHARS), item];
    },
  };
}

const namesOf = (names: Path, parent: unknown, name: string, index: number): Path =>
  pathTo(names, parent as object, Array.isArray(parent) ? index : name);

/** The rows that are in the open, and no others: a closed value costs nothing, however large. */
export function visibleRows(root: unknown, { toggled, shown }: TreeState, base: Path): TreeRow[] {
  const rows: TreeRow[] = [];
  let autoBudget = AUTO_OPEN_ROWS;

  const addChildren = (children: Children, parent: Pick<TreeRow, 'path' | 'depth' | 'names' | 'value'>): void => {
    const limit = Math.min(children.count, shown.get(parent.path) ?? PAGE_SIZE);
    const depth = parent.depth + 1;
    for (let index = 0; index < limit; index++) {
      const [name, value] = children.at(index);
      const path = `${parent.path}/${index}`;
      if (longText(parent.value)) rows.push({ path, depth, value, type: 'line', names: [] });
      else add({ path, depth, name, value, type: 'value', names: namesOf(parent.names, parent.value, name, index) });
    }
    if (limit < children.count) {
      rows.push({ path: `${parent.path}/more`, depth, value: children.count - limit, type: 'more', names: [] });
    }
  };

  const add = (row: TreeRow): void => {
    rows.push(row);
    const children = childrenOf(row.value);
    if (!children?.count) return;
    const opensByItself = isContainer(row.value) && (row.depth === 0 || children.count <= autoBudget);
    if (opensByItself) autoBudget -= children.count;
    row.isOpen = toggled.get(row.path) ?? opensByItself;
    if (row.isOpen) addChildren(children, row);
  };

  const children = isContainer(root) ? childrenOf(root) : undefined;
  if (children?.count) addChildren(children, { path: '', depth: -1, names: base, value: root });
  else add({ path: '', depth: 0, value: root, type: 'value', names: base });
  return rows;
}

/** The rows whose name or value holds `query`, each under its ancestors. */
export function matchingRows(root: unknown, query: string, base: Path): { rows: TreeRow[]; matches: number } {
  const needle = query.toLowerCase();
  const rows: TreeRow[] = [];
  let matches = 0;

  const search = (parent: unknown, parentPath: string, depth: number, names: Path): void => {
    const children = isContainer(parent) ? childrenOf(parent) : undefined;
    for (let index = 0; children && index < children.count && matches < MAX_MATCHES; index++) {
      const [name, value] = children.at(index);
      const text = isContainer(value) ? '' : typeof value === 'string' ? value : formatLeaf(value, LINE_CHARS);
      const isMatch = name.toLowerCase().includes(needle) || text.toLowerCase().includes(needle);
      if (!isMatch && !isContainer(value)) continue;
      const path = `${parentPath}/${index}`;
      const row: TreeRow = { path, depth, name, value, type: 'value', names: namesOf(names, parent, name, index) };
      const length = rows.push(row);
      if (isMatch) matches++;
      search(value, path, depth + 1, row.names);
      if (rows.length > length) row.isOpen = true;
      else if (!isMatch) rows.pop();
    }
  };

  search(root, '', 0, base);
  return { rows, matches };
}
