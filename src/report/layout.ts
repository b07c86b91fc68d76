import { printable } from './printable';

/** Lines that are shown together or not at all. */
export type Block = string[];

export const WIDTH = 100;

/** Text on one line, safe to print, of at most `width` characters. */
export function clip(text: string, width: number): string {
  const flat = text.slice(0, width * 4).replace(/\s+/g, (space) => (/[\t\n\r]/.test(space) ? ' ' : space));
  const characters = [...printable(flat)];
  const fits = characters.length <= width && text.length <= width * 4;
  return fits ? characters.join('') : `${characters.slice(0, width - 1).join('')}…`;
}

/** Breaks text at its spaces. `lead` starts the first line, and the others are indented as far. */
export function wrap(lead: string, text: string, maxLines: number = 50): Block {
  const width = Math.max(20, WIDTH - lead.length);
  let rest = [...clip(text, width * maxLines + 1)];
  const lines: string[] = [];
  while (rest.length > width && lines.length < maxLines - 1) {
    const space = rest.lastIndexOf(' ', width);
    const end = space > width / 3 ? space : width;
    lines.push(rest.slice(0, end).join(''));
    rest = rest.slice(end === space ? end + 1 : end);
  }
  lines.push(clip(rest.join(''), width));
  return lines.map((line, index) => (index ? ' '.repeat(lead.length) : lead) + line);
}

/** A document or a value. Its lines are never cut or broken, since it may be copied. */
export const verbatim = (text: string): Block => text.split(/\r?\n/).map((line) => `  ${line.replaceAll('\t', '  ')}`);

const MAX_CODE_INDENT = 20;

/** An example, whose long lines are broken at spaces. */
export const codeLines = (indent: string, code: string): Block =>
  code.split('\n').flatMap((line) => {
    const depth = Math.min(line.length - line.trimStart().length, MAX_CODE_INDENT);
    return wrap(indent + ' '.repeat(depth), line.trim(), 4);
  });

/** As many items as fit in `maxLines`, and then a line that counts the rest. Only those that are shown are drawn. */
export function withinLines<Item>(
  items: readonly Item[],
  maxLines: number,
  draw: (item: Item) => Block,
  describeRest: (count: number) => string,
): Block {
  const lines: Block = [];
  for (const [index, item] of items.entries()) {
    const block = draw(item);
    const isLast = index === items.length - 1;
    if (lines.length + block.length > (isLast ? maxLines : maxLines - 1))
      return [...lines, `  ${describeRest(items.length - index)}`];
    for (const line of block) lines.push(line);
  }
  return lines;
}

export interface Column<Row> {
  title: string;
  cell(row: Row): string;
  isNumber?: boolean;
  /** It gives up width when the table is too wide. */
  isElastic?: boolean;
}

const GAP = '  ';
const MIN_ELASTIC_WIDTH = 12;

export function table<Row>(columns: readonly Column<Row>[], rows: readonly Row[]): Block {
  const cells = [columns.map(({ title }) => title), ...rows.map((row) => columns.map((c) => clip(c.cell(row), WIDTH)))];
  const sized = columns.map((column, index) => ({
    ...column,
    width: cells.reduce((widest, row) => Math.max(widest, row[index]?.length ?? 0), 0),
  }));
  let excess = sized.reduce((sum, { width }) => sum + GAP.length + width, -WIDTH);
  for (; excess > 0; excess--) {
    const [widest] = sized.filter(({ isElastic }) => isElastic).sort((a, b) => b.width - a.width);
    if (!widest || widest.width <= MIN_ELASTIC_WIDTH) break;
    widest.width--;
  }
  return cells.map((row) =>
    sized
      .map(({ width, isNumber }, index) => GAP + clip(row[index] ?? '', width)[isNumber ? 'padStart' : 'padEnd'](width))
      .join('')
      .trimEnd(),
  );
}

export interface Section {
  title: string;
  lines: Block;
}

/** The last step of every report, so that nothing unprintable can pass, whatever made the lines. */
export function* sectionLines(sections: readonly Section[], isBold: boolean = false): Generator<string> {
  for (const [index, { title, lines }] of sections.entries()) {
    if (index) yield '';
    yield isBold ? `\u001b[1m${printable(title)}\u001b[22m` : printable(title);
    for (const line of lines) yield printable(line).trimEnd();
  }
}
