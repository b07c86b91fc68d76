import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { diffInSteps, diffValues } from '../src/model/diff';
import { previewValue } from '../src/model/wording/format';
import { isCredentialName } from '../src/protocol/credentials';
import { decodeInSteps } from '../src/protocol/decode-in-steps';
import { decodeValue, toJsonText } from '../src/protocol/decode-value';
import { encodeValue } from '../src/protocol/encode-value';
import { JsonAssembler, PIECE_CHARS } from '../src/protocol/json-assembler';
import { createMasker } from '../src/protocol/mask';
import { analyze } from '../src/recording';
import { MAX_FILE_ROWS, readInSteps, readRecording } from '../src/recording/read-file';
import { writeRecording } from '../src/recording/write-file';

const FIXTURE = readFileSync(new URL('recordings/version-1.json', import.meta.url));
const check = (numRuns, ...parts) => fc.assert(fc.property(...parts), { seed: 20_261_220, numRuns });

function drain(steps) {
  const given = [];
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return { given, outcome: step.value };
    given.push(step.value);
  }
}

const edits = (insert) => fc.array(fc.tuple(fc.nat(1e7), fc.nat(2), insert), { maxLength: 3 });
const JSON_BITS = fc.constantFrom('', ',', '"', '\\', '[', ']', '{', '}', ':', '0', ' ', '-', 'e', '\0');
const edited = (text, changes) =>
  changes.reduce((whole, [at, cut, insert]) => {
    const start = at % (whole.length + 1);
    return whole.slice(0, start) + insert + whole.slice(start + cut);
  }, text);

describe('JSON that is parsed in pieces', () => {
  const outcomeOf = (parse) => {
    try {
      return JSON.stringify(parse());
    } catch (error) {
      return error.name;
    }
  };

  test('is what JSON.parse makes of it, or is refused as there', () => {
    const key = fc.oneof(fc.constantFrom('__proto__', '0', '7', 'a', '"', '\\', ','), fc.string({ maxLength: 3 }));
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof({ maxDepth: 5 }, key, fc.nat(9), fc.array(tie('value'), { maxLength: 4 }), tie('object')),
      object: fc.dictionary(key, tie('value'), { maxKeys: 4 }),
    }));
    const changes = fc.oneof(fc.constant([]), edits(JSON_BITS));
    check(300, fc.array(value, { minLength: 1, maxLength: 3 }), changes, fc.nat(50), (list, made, size) => {
      // The padding makes a cut fall at nearly every comma.
      const text = edited(JSON.stringify(list), made).replaceAll(',', `,${' '.repeat(PIECE_CHARS)}`);
      const inPieces = () => {
        const assembler = new JsonAssembler(100);
        for (const [piece] of text.matchAll(new RegExp(` +|[^ ]{1,${size + 1}}`, 'g'))) assembler.push(piece);
        return assembler.finish();
      };
      expect(outcomeOf(inPieces)).toBe(outcomeOf(() => JSON.parse(text)));
    });
  });

  test('gives the value and the diff that reading it whole does, in many steps', () => {
    const items = Array.from({ length: 5000 }, (_, id) => ({ id, at: new Date(id), text: `"${id}",`, tags: [id] }));
    const changed = items.with(4000, { ...items[4000], text: undefined }).toSpliced(7, 1);
    const [before, after] = [items, changed].map((list) => encodeValue({ page: { list } }));
    expect(drain(decodeInSteps(before)).outcome).toEqual({ page: { list: items } });
    const { given, outcome } = drain(diffInSteps(before, after));
    expect(outcome).toEqual([
      { type: 'removed', path: 'page.list[id:7]', before: items[7] },
      { type: 'changed', path: 'page.list[id:4000].text', before: '"4000",', after: undefined },
    ]);
    expect(given.length).toBeGreaterThan(100);
  });
});

describe('the file reader', () => {
  /** Everything that the panel and the command go on to do with a file must hold up too. */
  function expectReadOrExplained(file) {
    let recording: ReturnType<typeof readRecording>;
    try {
      recording = readRecording(file);
    } catch (error) {
      expect(error.message).toMatch(/^This (is a|file|recording) /);
      return;
    }
    expect(analyze(writeRecording(recording)).runs).toHaveLength(analyze(file).runs.length);
  }

  test('reads a file with damaged bytes, or says why not', () => {
    const insert = fc.oneof(
      JSON_BITS,
      fc.nat(255).map((code) => String.fromCharCode(code)),
    );
    check(400, edits(insert), (changes) =>
      expectReadOrExplained(Buffer.from(edited(FIXTURE.toString('latin1'), changes), 'latin1')),
    );
  });

  test('reads any bytes and any JSON, or says why not', () => {
    const tables = fc.record(
      Object.fromEntries(['texts', 'clients', 'runs', 'events'].map((name) => [name, fc.jsonValue({ maxDepth: 2 })])),
    );
    const ours = tables.map((rest) => JSON.stringify({ format: 'urql-lens', version: 1, savedAt: 0, ...rest }));
    check(500, fc.oneof(fc.uint8Array(), fc.json(), ours), expectReadOrExplained);
  });

  test('reads events in any order, with any repeated or left out', () => {
    const file = JSON.parse(FIXTURE);
    check(100, fc.array(fc.constantFrom(...file.events), { maxLength: 60 }), (events) =>
      expectReadOrExplained(JSON.stringify({ ...file, events })),
    );
  });

  const large = () => {
    const file = JSON.parse(FIXTURE);
    const events = Array(200).fill(file.events).flat();
    return { count: events.length, text: JSON.stringify({ ...file, events }) };
  };

  test('reports its progress through a large file, and still names damage in it', () => {
    const { text, count } = large();
    const { given, outcome } = drain(readInSteps(Buffer.from(text)));
    expect(outcome.events).toHaveLength(count);
    expect(given).toEqual(given.toSorted((a, b) => a - b));
    expect([given[0] < 0.1, given.at(-1) > 0.9, given.length > 20]).toEqual([true, true, true]);
    expect(() => readRecording(text.slice(0, -1000))).toThrow('cut off');
    const at = text.indexOf('{"', 300_000);
    expect(() => readRecording(`${text.slice(0, at)}?${text.slice(at)}`)).toThrow(/is damaged: .*position [23]\d{5}$/);
  });

  test.each([
    ['a newer version', () => large().text.replace('"version":1', '"version":9'), /newer format/],
    ['a HAR', () => JSON.stringify({ log: { entries: Array(200_000).fill('entry') } }), /HAR file/],
    ['a list', () => JSON.stringify(Array(200_000).fill('entry')), /not an urql Lens recording/],
    ['plain text', () => 'Some words. '.repeat(100_000), /not valid JSON/],
  ])('refuses %s from its start', (_, file, message) => {
    const steps = readInSteps(file());
    expect(() => [steps.next(), steps.next(), steps.next()]).toThrow(message);
  });

  test.each(['0,', '0\n ,'])('refuses a table past its limit before its end, with rows of %j', (row) => {
    const file = `{"format":"urql-lens","version":1,"events":[${row.repeat(MAX_FILE_ROWS + PIECE_CHARS)}`;
    expect(() => readRecording(file)).toThrow('This file has too many events: the limit is 5,000,000.');
  });
});

test('the value decoder gives something that can be shown, compared and masked, for any text', () => {
  const types = fc.constantFrom('undefined', 'number', 'bigint', 'date', 'set', 'map', 'instance', 'cut', 'opaque', 7);
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.jsonValue({ maxDepth: 0 }),
      fc.array(tie('value'), { maxLength: 3 }),
      fc.dictionary(
        fc.constantFrom('__proto__', 'toJSON', 'toString', 'length', '__typename', 'id', 'name'),
        tie('value'),
      ),
      fc.record({
        $lens: types,
        text: fc.oneof(fc.constantFrom('1', '-', '1e999'), tie('value')),
        value: tie('value'),
      }),
    ),
  }));
  const nested = fc.constantFrom('[', '{"a":', '{"$lens":"set","value":[').map((open) => open.repeat(20_000));
  const text = fc.oneof(
    {
      weight: 20,
      arbitrary: fc
        .tuple(value, fc.oneof(fc.constant([]), edits(JSON_BITS)))
        .map(([one, changes]) => edited(JSON.stringify(one), changes)),
    },
    nested,
  );
  const masker = createMasker(isCredentialName);
  check(1000, text, text, (one, other) => {
    const decoded = decodeValue(one);
    expect([toJsonText(decoded), previewValue(decoded, isCredentialName)]).toEqual([
      expect.any(String),
      expect.any(String),
    ]);
    expect(diffValues(decoded, drain(decodeInSteps(one)).outcome)).toEqual([]);
    expect(diffValues(decoded, decodeValue(other))).toBeInstanceOf(Array);
    expect(() => JSON.parse(masker.value(one))).not.toThrow();
  });
});
