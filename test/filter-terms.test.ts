import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseTerms } from '../src/panel/timeline/filter-terms';

const PIECES = [
  ...'ab/\\"-()[]{}*+?|^$. ',
  '(?=',
  '(?!',
  '(?<=',
  '(?:',
  '\\1',
  '\\d',
  '\\b',
  '{2,}',
  '{999}',
  '\\u0041',
  'é',
  '😀',
  '\ud800',
];
const texts = (maxLength) =>
  fc.array(fc.constantFrom(...PIECES), { maxLength, size: 'max' }).map((pieces) => pieces.join(''));
const matches = (text, subject) => parseTerms(text).terms[0].pattern.test(subject);

test('any text gives terms that can be searched for, or an error in words', () => {
  const holds = (text) => {
    const { terms, error } = parseTerms(text);
    if (error !== undefined) expect(error).toMatch(/\w+ \w+/);
    for (const { pattern } of terms) expect(pattern.test(`${'a'.repeat(60)}!`)).toBeTypeOf('boolean');
  };
  fc.assert(
    fc.property(
      fc.oneof(
        texts(40),
        texts(12).map((source) => `/${source}/`),
      ),
      holds,
    ),
    { seed: 1, numRuns: 1500 },
  );
});

test('a regex means what it means to the browser, whichever engine runs it', () => {
  const subject = '{"name":"Ada é","id":17,"tags":["a-b"]}';
  const sources = [
    '^\\{"NAME',
    'id":\\d{2},',
    'a(da|xx) É',
    '\\u0041da?',
    '[^"]+-b',
    '\\bada\\b.*17',
    '^(?!.*grace)',
    '(?<="id":)17',
    '(")name\\1',
    'id":\\d{3}',
    '^ada+',
  ];
  for (const source of sources)
    expect(matches(`/${source}/`, subject), source).toBe(new RegExp(source, 'i').test(subject));
});

test('patterns that would backtrack for ever come to an end, or are refused with the reason', () => {
  expect(matches('/(a+)+$/', `${'a'.repeat(100)}!`)).toBe(false);
  expect(matches('/.*.*.*x/', 'a'.repeat(100_000))).toBe(false);
  expect(parseTerms('/(?=a)(a+)+$/')).toEqual({ terms: [], error: expect.stringContaining('could take for ever') });
  expect(parseTerms(`/${'\\a'.repeat(100)}`).terms).toHaveLength(1);
  expect(parseTerms('a '.repeat(31))).toMatchObject({ terms: { length: 30 }, error: 'Only 30 terms count.' });
  expect(parseTerms('a'.repeat(1e6)).error).toBe('Only the first 2000 characters count.');
});
