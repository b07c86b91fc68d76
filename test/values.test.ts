import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { classNameOf, decodeValue, Placeholder, toJsonText, wasCut } from '../src/protocol/decode-value';
import { encodeValue, MAX_VALUE_CHARS } from '../src/protocol/encode-value';

const SEEDED = { seed: 20_261_220, numRuns: 400 };
const roundTrip = (value) => decodeValue(encodeValue(value));
const key = fc.oneof(fc.string({ maxLength: 4 }), fc.constantFrom('$lens', '__proto__', 'toJSON', 'text', 'value'));

describe('the value codec', () => {
  test('gives back any data, whatever its keys', () => {
    const anything = fc.anything({
      key,
      withBigInt: true,
      withDate: true,
      withMap: true,
      withSet: true,
      withUnicodeString: true,
    });
    fc.assert(
      fc.property(anything, (value) => void expect(roundTrip(value)).toEqual(value)),
      SEEDED,
    );
  });

  test('writes plain JSON as plain JSON', () => {
    const value = { todos: [{ id: '1', done: true, rank: 1.5, notes: null }] };
    expect(encodeValue(value)).toBe(JSON.stringify(value));
  });

  test('decodes any text to something that can be shown, and touches no prototype', () => {
    const tag = fc.constantFrom('undefined', 'number', 'bigint', 'date', 'set', 'map', 'instance', 'cut', 'other');
    const { node } = fc.letrec((tie) => ({
      node: fc.oneof(
        { maxDepth: 3 },
        fc.jsonValue({ maxDepth: 1 }),
        fc.array(tie('node'), { maxLength: 3 }),
        tie('tagged'),
      ),
      tagged: fc.record({
        $lens: tag,
        text: tie('node'),
        value: tie('node'),
        ['__proto__']: fc.constant({ polluted: 1 }),
      }),
    }));
    fc.assert(
      fc.property(fc.oneof(fc.string(), node.map(JSON.stringify)), (text) => {
        expect(toJsonText(decodeValue(text))).toBeTypeOf('string');
        expect({}.polluted).toBeUndefined();
      }),
      SEEDED,
    );
  });

  test('marks a cycle, and shows in full what merely appears twice', () => {
    const shared = { id: 1 };
    const value = { first: shared, second: shared };
    value.self = value;
    expect(roundTrip(value)).toEqual({ first: shared, second: shared, self: new Placeholder('circular') });
  });

  test('names what it cannot copy', () => {
    const { proxy: revoked, revoke } = Proxy.revocable({}, {});
    revoke();
    const value = {
      callback: function onDone() {},
      symbol: Symbol('tag'),
      get broken() {
        throw new Error('no access');
      },
      revoked,
      proxy: new Proxy({ id: 1 }, {}),
    };
    expect(JSON.parse(toJsonText(roundTrip(value)))).toEqual({
      callback: '[ƒ onDone()]',
      symbol: '[Symbol(tag)]',
      broken: '[threw no access]',
      revoked: expect.stringContaining('revoked'),
      proxy: { id: 1 },
    });
  });

  test('reads host objects without using them up', async () => {
    const form = new FormData();
    form.append('file', new File(['abc'], 'a.txt', { type: 'text/plain' }));
    const response = new Response('body', { status: 404, headers: { 'x-id': '7' } });
    const decoded = roundTrip({ form, response, error: new TypeError('outer', { cause: new Error('inner') }) });
    expect(decoded).toMatchObject({
      form: { file: { name: 'a.txt', size: 3, type: 'text/plain' } },
      response: { status: 404, headers: { 'x-id': '7' } },
      error: { name: 'TypeError', message: 'outer', cause: { message: 'inner' } },
    });
    expect([decoded.form, decoded.form.file, decoded.error].map(classNameOf)).toEqual([
      'FormData',
      'File',
      'TypeError',
    ]);
    expect(await response.text()).toBe('body');
  });

  test('keeps 5 MB whole', () => {
    const value = Array.from({ length: 50_000 }, (_, id) => ({ id, text: 'x'.repeat(80) }));
    expect(encodeValue(value)).toBe(JSON.stringify(value));
  });

  const doubling = (levels) => Array.from({ length: levels }).reduce((below) => [below, below], 'leaf');
  test.each([
    ['one string', () => ({ blob: 'x'.repeat(70e6) })],
    ['many items', () => Array.from({ length: 70_000 }, () => 'x'.repeat(1000))],
    ['characters that need escapes', () => ({ blob: '\u0001'.repeat(7e6) })],
    ['a sparse array', () => new Array(1e9)],
    ['a graph that doubles at each level', () => doubling(60)],
    ['nesting', () => Array.from({ length: 50_000 }).reduce((inner) => ({ inner }), {})],
  ])('cuts, and says so, a value too large for its %s', (_, make) => {
    const encoded = encodeValue(make());
    expect(encoded.length).toBeLessThan(MAX_VALUE_CHARS * 1.1);
    expect(wasCut(encoded)).toBe(true);
    expect(decodeValue(encoded)).not.toBeInstanceOf(Placeholder);
  });
});
