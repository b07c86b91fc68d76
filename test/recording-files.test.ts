import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { cacheExchange, fetchExchange } from '@urql/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { analyze } from '../src/recording';
import { checkFileSize, readRecording } from '../src/recording/read-file';
import { writeRecording } from '../src/recording/write-file';
import { printRuns, recordedApp, TODOS } from './support/app';

const FIXTURE = readFileSync(new URL('recordings/version-1.json', import.meta.url), 'utf8');
const utf16 = (text) => Buffer.from(text, 'utf16le');
const pretty = JSON.stringify(JSON.parse(FIXTURE), null, 2);

describe('reading', () => {
  test('the kept version 1 file opens whole', () => {
    const { runs, findings, dropped } = analyze(FIXTURE);
    expect(printRuns(runs)).toEqual([
      '1 Todos app miss data requests=1 joined=1',
      '2 AddTodo app none data requests=1',
      '3 Todos invalidation←2[Todo] none data requests=1',
      '4 Todos app hit data requests=0 torn-down',
      '5 Delete app none data requests=1',
      '6 Echo app miss error requests=1 torn-down',
    ]);
    expect(runs[5].variables).toEqual({ text: 'Zoë 日本 🙂', apiKey: '[masked]', at: new Date(0) });
    expect(findings).toMatchObject([{ type: 'nothing-invalidated', runs: [5] }]);
    expect(dropped).toBe(0);
  });

  test.each([
    ['bytes', Buffer.from(FIXTURE)],
    ['an ArrayBuffer', new TextEncoder().encode(FIXTURE).buffer],
    ['a string with a BOM', `\uFEFF${FIXTURE}`],
    ['UTF-8 with a BOM', Buffer.from(`\uFEFF${FIXTURE}`)],
    ['UTF-16LE', utf16(`\uFEFF${FIXTURE}`)],
    ['UTF-16BE', utf16(`\uFEFF${FIXTURE}`).swap16()],
    ['UTF-16LE with no BOM', utf16(FIXTURE)],
    ['UTF-16BE with no BOM', utf16(FIXTURE).swap16()],
    ['pretty-printed with CRLF', `${pretty}\n`.replaceAll('\n', '\r\n')],
    ['saved again', writeRecording(readRecording(FIXTURE))],
  ])('it reads the same as %s', (_, file) => {
    expect(analyze(file)).toEqual(analyze(FIXTURE));
  });

  test.each([
    ['an empty file', ' \n', /is empty/],
    ['a HAR', '{"log":{"version":"1.2","entries":[]}}', /HAR file/],
    ['other JSON', '{"version":1}', /JSON, but not an urql Lens recording/],
    ['a stray comma', FIXTURE.trimEnd().replace(/}$/, ',}'), /is damaged/],
    ['text', 'hello', /not valid JSON/],
    ['a newer version', FIXTURE.replace('"version":1', '"version":2'), /newer format, version 2.*update/],
    ['a version that is no number', FIXTURE.replace('"version":1', '"version":"1"'), /version is not a whole number/],
    ['a missing table', FIXTURE.replace('"events"', '"other"'), /“events” is missing/],
    ['deep nesting', '['.repeat(1e6), /nested too deeply.*32/],
    ['an archive', gzipSync(FIXTURE), /gzip archive/],
    ['a legacy code page', Buffer.from(FIXTURE, 'latin1'), /not UTF-8 or UTF-16/],
    ['no file at all', undefined, /string or as bytes/],
  ])('it refuses %s, and says why', (_, file, message) => {
    expect(() => analyze(file)).toThrow(message);
  });

  test('it refuses a file past the size limit', () => {
    expect(() => checkFileSize(500_000_001)).toThrow('This file is too large: 501 MB, where the limit is 500 MB.');
  });

  test('a file cut off anywhere is called cut off', () => {
    const bytes = Buffer.from(FIXTURE.trimEnd());
    for (let length = 1; length < bytes.length; length += 7)
      expect(() => analyze(bytes.subarray(0, length))).toThrow(/cut off/);
  });

  test('a damaged event is counted, and costs no other', () => {
    const file = JSON.parse(FIXTURE);
    file.events.push({ type: 'result', run: 99 }, null);
    expect(analyze(JSON.stringify(file))).toEqual({ ...analyze(FIXTURE), dropped: 2 });
  });

  test('any damage gives an analysis or one of our messages', () => {
    const damage = fc.record({
      table: fc.constantFrom('events', 'runs', 'clients', 'texts'),
      row: fc.nat(),
      field: fc.nat(),
      value: fc.oneof(fc.nat(12), fc.jsonValue({ maxDepth: 1 }), fc.json({ maxDepth: 2 })),
    });
    const survives = (damages) => {
      const file = JSON.parse(FIXTURE);
      for (const { table, row, field, value } of damages) {
        const target = file[table][row % file[table].length];
        const fields = table === 'texts' ? [] : Object.keys(target);
        if (fields.length) target[fields[field % fields.length]] = value;
        else file[table][row % file[table].length] = value;
      }
      let outcome;
      try {
        outcome = `This has ${analyze(JSON.stringify(file)).runs.length} runs`;
      } catch (error) {
        outcome = error.message;
      }
      expect(outcome).toMatch(/^This (has|recording is damaged)/);
    };
    fc.assert(fc.property(fc.array(damage, { minLength: 1, maxLength: 8 }), survives), {
      seed: 20_261_220,
      numRuns: 500,
    });
  });
});

describe('masking', () => {
  const LOGIN = 'mutation Login($p: String!) { login(password: $p) { key: token user { name email } } }';
  const ECHO = 'query Echo($text: String, $apiKey: String) { echo(text: $text, apiKey: $apiKey) }';

  test('no credential is left anywhere in a saved file', async () => {
    const headers = new Headers({
      Authorization: 'Bearer head-secret-1',
      Cookie: 'sid=cookie-secret-2',
      'X-Api-Key': 'key-secret-3',
    });
    const { client, server, recorder } = await recordedApp({ client: { fetchOptions: { headers } } });
    await client.mutation(LOGIN, { p: 'pw "4" &=' });
    await client.mutation(LOGIN, { p: 'wrong-secret-5' });
    await client.mutation('mutation { login(password: "lit-6") { token } }', {});
    await client.query(ECHO, { text: 'kept text', apiKey: 'get-7' }, { url: `${server.url}?access_token=url-8` });
    await client.query(
      TODOS,
      {},
      { fetchOptions: { headers: [['authorization', 'pair-9']] }, auth: { bearer: 'ctx-10' } },
    );
    await client.query(ECHO, { text: 'It said head-secret-1' });

    const secrets = [
      'head-secret',
      'cookie-secret',
      'key-secret',
      'pw \\',
      'wrong-secret',
      'lit-6',
      'get-7',
      'url-8',
      'pair-9',
      'ctx-10',
      'tok-9f8e',
    ];
    const unmasked = recorder.save({ keepCredentials: true });
    const masked = recorder.save();
    expect(secrets.filter((secret) => !unmasked.includes(secret))).toEqual([]);
    expect(secrets.filter((secret) => masked.includes(secret))).toEqual([]);

    const { runs } = analyze(masked);
    expect(printRuns(runs)).toEqual(printRuns(analyze(unmasked).runs));
    expect(runs[0].results[0].data.login).toMatchObject({ key: '[masked]', user: { name: 'Ada', __typename: 'User' } });
    expect(runs[1].results[0].error.message).toBe('[GraphQL] The password [masked] is not right');
    expect(runs[3].variables).toEqual({ text: 'kept text', apiKey: '[masked]' });
  });

  test('the rules can be extended, and look-alikes are left alone', async () => {
    const { client, recorder } = await recordedApp({
      exchanges: [cacheExchange, fetchExchange],
      recorder: { redact: ['Email'] },
    });
    await client.query('{ me { email name } }', { author: 'Ann', passenger: 'Bo', ssnLast4: 1234 });
    const [run] = analyze(recorder.save({ redact: [/^ssn/g] })).runs;
    expect(run.variables).toEqual({ author: 'Ann', passenger: 'Bo', ssnLast4: '[masked]' });
    expect(run.results[0].data.me).toMatchObject({ email: '[masked]', name: 'Ada' });
  });
});
