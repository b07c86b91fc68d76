import { decodeValue, isRecord } from '../../protocol/decode-value';
import { VARIABLES } from '../../protocol/renamed-secrets';
import { isSameValue } from '../same-value';
import type { Run } from '../types';
import { code, quoteValue } from './quotes';
import type { Quote, Sentence } from './sentence';

const MAX_NAMED = 3;

interface VariableChange {
  name: Quote;
  before: Quote | string;
  after: Quote | string;
}

function* differences(before: unknown, after: unknown, path: string[]): Generator<[string[], unknown, unknown]> {
  if (isRecord(before) && isRecord(after)) {
    for (const name of new Set([...Object.keys(before), ...Object.keys(after)]))
      yield* differences(before[name], after[name], [...path, name]);
  } else if (!isSameValue(before, after)) yield [path, before, after];
}

function changesBetween(earlier: Run, later: Run): VariableChange[] {
  const [before, after] = [earlier, later].map(({ info }) => decodeValue(info.variables));
  return [...differences(before, after, [])].map(([path, was, is]) => {
    // `password: $p` makes `$p` a credential.
    const passedAs = [...later.info.document.matchAll(/(\w+)\s*:\s*\$(\w+)/g)].filter((match) => match[2] === path[0]);
    const under = [...VARIABLES, ...passedAs.map(([, argument = '']) => argument), ...path];
    const quote = (value: unknown): Quote | string => (value === undefined ? 'unset' : quoteValue(value, under));
    return { name: code(`$${path.join('.').slice(0, 80)}`), before: quote(was), after: quote(is) };
  });
}

function describe(earlier: Run, later: Run, word: (change: VariableChange) => Sentence): Sentence | undefined {
  const changes = changesBetween(earlier, later);
  if (!changes.length) return undefined;
  const named = changes.slice(0, MAX_NAMED).flatMap((change, index) => [...(index ? [', and '] : []), ...word(change)]);
  return changes.length > MAX_NAMED ? [...named, `, and ${changes.length - MAX_NAMED} more`] : named;
}

/** `$id changed from "1" to "2"`. Gives nothing where the recorded variables are equal, as masked ones can be. */
export const describeMove = (earlier: Run, later: Run): Sentence | undefined =>
  describe(earlier, later, ({ name, before, after }) => [name, ' changed from ', before, ' to ', after]);

/** `$id was 1, not "1"`. */
export const describeContrast = (earlier: Run, later: Run): Sentence | undefined =>
  describe(earlier, later, ({ name, before, after }) => [name, ' was ', before, ', not ', after]);
