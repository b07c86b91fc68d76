import { jsonLanguage } from '@codemirror/lang-json';
import { messageOf } from '../ui/notice';

export interface Range {
  from: number;
  to: number;
}

export interface JsonText {
  value?: unknown;
  /** Where each of the outermost object's names stands. */
  names: Map<string, Range>;
  /** What does not parse, or would not reach the server as it is written. */
  faults: (Range & { message: string })[];
}

export function readJson(text: string): JsonText {
  const json: JsonText = { names: new Map(), faults: [] };
  const tree = jsonLanguage.parser.parse(text);
  try {
    json.value = JSON.parse(text);
  } catch (error) {
    // Browsers do not agree on how to give the position, or whether to.
    let place: Range | undefined;
    tree.iterate({
      enter({ type, from, to }) {
        if (type.isError) place ??= { from, to };
      },
    });
    const reason = messageOf(error).replace(/^JSON\.parse: |( in JSON)? at (position|line) \d.*/g, '');
    return { ...json, faults: [{ from: 0, to: text.length, ...place, message: `This is not JSON: ${reason}.` }] };
  }
  const scopes: Map<string, Range>[] = [];
  tree.iterate({
    enter({ name, from, to }) {
      if (name === 'Object') scopes.push(scopes.length ? new Map() : json.names);
      else if (name === 'PropertyName') {
        const written = text.slice(from, to);
        const key: string = JSON.parse(written);
        if (scopes.at(-1)?.has(key)) json.faults.push({ from, to, message: `${written} is given twice.` });
        scopes.at(-1)?.set(key, { from, to });
      } else if (name === 'Number') {
        const written = text.slice(from, to);
        const isExact = /^-?\d+$/.test(written) ? Number.isSafeInteger : Number.isFinite;
        const message = `${written} is too large for JavaScript to send exactly. Write it as a string.`;
        if (!isExact(Number(written))) json.faults.push({ from, to, message });
      }
    },
    leave({ name }) {
      if (name === 'Object') scopes.pop();
    },
  });
  return json;
}
