import { execFileSync } from 'node:child_process';
import { fetchExchange, mapExchange } from '@urql/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FindingList } from '../src/model/finding-list';
import { analyze } from '../src/recording';
import { readRecording } from '../src/recording/read-file';
import { findingLines } from '../src/report/findings';
import { analysisJson } from '../src/report/json';
import { sectionLines, WIDTH, wrap } from '../src/report/layout';
import { maskedSession } from '../src/report/masked-session';
import { overview } from '../src/report/overview';
import { printable, shellWord } from '../src/report/printable';
import { fileWord, reportCommand } from '../src/report/report-command';
import { runReport } from '../src/report/run-report';
import { ADD_TODO, recordedApp, TODOS, watch } from './support/app';
import { recordManyFindings } from './support/many-findings';

function reportsOf(file, options = {}) {
  const { session, maskedNames } = maskedSession(readRecording(file), options);
  const text = (sections) => [...sectionLines(sections)].join('\n');
  const whole = (isComplete) =>
    text(overview(session, { name: 'a.json', command: 'report a.json', maskedNames, isComplete }));
  const run = (id) => text(runReport(session.run(id), session));
  const json = () => [...analysisJson(session)].join('\n');
  const everything = () => [whole(false), whole(true), json(), ...session.runs.map(({ id }) => run(id))].join('\n');
  return { session, short: () => whole(false), all: () => whole(true), run, json, everything };
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what must not be printed.
const CONTROLS = /[\0-\t\v-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/;

const tooLong = (text) => text.split('\n').filter((line) => [...line].length > WIDTH);

test('gives totals, documents and causes, and each run as the model explains it', async () => {
  const { client, recorder } = await recordedApp();
  const todos = watch(client.query(TODOS, {}));
  await todos.fresh();
  await client.mutation(ADD_TODO, {});
  await todos.fresh(2);
  await client.query('query Broken { todo(id: "1") { id broken } }', {});
  const file = recorder.save();
  const { short, run, json } = reportsOf(file);
  const refetch = analyze(file).runs[2];

  expect(short()).toContain('4 runs · 4 requests · 0% from cache · 1 error');
  expect(short()).toContain('No findings');
  expect(short()).toMatch(/Q Todos +2 +2 +0% +0 /);
  expect(short()).toMatch(/1 +1 +#4 +Broken: Broken on purpose \(at todo.broken\)/);
  expect(short()).toMatch(new RegExp(`1 +1 +#3 +Todos: ${refetch.explanation}`));
  expect(short()).toMatch(/report a.json --run \d/);
  expect(run(3)).toContain(refetch.explanation.replace('AddTodo', 'AddTodo #2'));
  expect(run(3)).toMatch(/GET http:\S+ · 200 OK/);
  expect(run(3)).toContain('"text": "New"');
  expect(run(2)).toMatch(/Set off +Todos #3/);
  expect(JSON.parse(json())).toEqual(JSON.parse(JSON.stringify(analyze(file))));
});

test('prints a finding with its fix and its runs', async () => {
  const { client, recorder } = await recordedApp();
  await Promise.all(
    Array.from({ length: 30 }, (_, id) => client.query('query One($id: ID!) { todo(id: $id) { id } }', { id })),
  );
  const [finding] = analyze(recorder.save()).findings;
  const text = reportsOf(recorder.save()).short().replace(/\s+/g, ' ');
  expect(text).toContain(`[fan-out] - ${finding.message} Runs: One #${finding.runs[0]}`);
  expect(text).toContain(`Fix: ${finding.fix}`);
});

test('shows a note that explains a run, with the id of that run', async () => {
  const { client, recorder } = await recordedApp();
  await Promise.all([client.query(TODOS, {}), client.query(TODOS, {})]);
  const [{ notes }] = analyze(recorder.save()).runs;
  const text = reportsOf(recorder.save()).short().replace(/\s+/g, ' ');
  expect(notes.length).toBeGreaterThan(0);
  for (const { message } of notes) expect(text).toContain(`- Todos #1: ${message}`);
});

test('stays short and narrow however much there is, and --all leaves nothing out', async () => {
  const failing = async (url) => Response.json({ errors: [{ message: `${'very '.repeat(200)}bad ${url.length}` }] });
  const { client, recorder } = await recordedApp({ client: { fetch: failing } });
  const names = Array.from({ length: 150 }, (_, index) => `N${index}${'Long'.repeat(index)}`);
  for (const name of names) await client.query(`query ${name} { me { id } }`, { filler: 'x'.repeat(999) });
  const { session, short, all } = reportsOf(recorder.save());
  for (let index = 0; index < 600; index++) {
    const guide = {
      type: `kind-${index % 40}`,
      title: 'T '.repeat(99),
      fix: 'f '.repeat(999),
      example: 'x\n'.repeat(99),
    };
    session.findings.report(guide, String(index), 'm '.repeat(400), session.runs.slice(0, 10));
  }
  session.lost.evicted = 7;
  session.notesOf = ({ id }) => [{ type: `note-${id}`, sentence: ['n '.repeat(999)] }];

  const [brief, whole] = [short(), all()];
  expect(brief.split('\n').length).toBeLessThan(200);
  expect(tooLong(brief)).toEqual([]);
  expect(brief).toMatch(/Incomplete: 7 events/);
  for (const rest of ['kinds of finding', 'errors', 'documents', 'causes', 'notes'])
    expect(brief).toContain(` more ${rest}`);
  expect(whole).not.toMatch(/and \d+ more/);
  expect(whole.match(/^ {2}#\d+ /gm)).toHaveLength(names.length);
});

test('shows every kind of finding before it shows more of one kind', () => {
  const findings = new FindingList();
  for (let index = 0; index < 300; index++) {
    const type = index < 290 ? 'common' : `rare-${index}`;
    findings.report({ type, title: 'Title', fix: 'Mend it.', example: 'a\nb\nc' }, String(index), 'Wrong.', []);
  }
  const text = findingLines(findings.all, undefined, 76).join('\n');
  expect(text.match(/Fix: Mend it/g)).toHaveLength(11);
  expect(text).toContain('and 289 more of this kind');
});

test.each([
  [499, 499, false],
  [520, 500, true],
])('of %i findings of one type it keeps %i, and a later one of another', async (count, kept, isSaid) => {
  const file = await recordManyFindings(count);
  const types = analyze(file).findings.map(({ type }) => type);
  expect(types).toEqual([...Array(kept).fill('ignored-option'), 'nothing-invalidated']);
  expect(reportsOf(file).short().includes('Some findings are left out')).toBe(isSaid);
});

test('masks a file that was saved with its credentials', async () => {
  const fetchOptions = { headers: { authorization: 'Bearer made-up-header' } };
  const { client, recorder } = await recordedApp({ client: { fetchOptions } });
  const login = 'mutation Login($password: String!) { login(password: $password) { token user { email } } }';
  for (const password of ['wrong-horse-battery', 'right-horse-battery']) await client.mutation(login, { password });
  const file = recorder.save({ keepCredentials: true });
  const secrets = /made-up-header|horse-battery|tok-9f8e7d6c5b4a/g;

  expect(new Set(file.match(secrets)).size).toBe(3);
  expect(reportsOf(file).everything().match(secrets)).toBeNull();
  expect(reportsOf(file).short()).toMatch(/Masked: .*password/);
  expect(reportsOf(file).everything()).toContain('ada@example.com');
  expect(reportsOf(file, { redact: ['email'] }).everything()).not.toContain('ada@example.com');
});

test('lets no control character through, and keeps it in JSON as an escape', async () => {
  const nasty = '\u001b]0;title\u0007\u009b2J\u202e\u2066\r\u0008\u2028\n::error::x ##[error]y';
  const fetch = async () => Response.json({ data: { [nasty]: nasty }, errors: [{ message: nasty, path: [nasty] }] });
  const { client, recorder } = await recordedApp({
    exchanges: [fetchExchange],
    recorder: { name: nasty },
    client: { fetch },
  });
  await client.query('{ echo(text: "\u009b\u202e") }', { [nasty]: nasty }, { url: `http://127.0.0.1/${nasty}` });
  const { everything, json } = reportsOf(recorder.save());

  expect(everything()).not.toMatch(CONTROLS);
  expect(everything()).not.toMatch(/^\s*::|##\[/m);
  expect(everything()).toContain('\\u001b]0;title');
  expect(JSON.parse(json()).runs[0].results[0].data).toEqual({ [nasty]: nasty });
});

test('writes as JSON the values that JSON lacks', async () => {
  const scalars = mapExchange({
    onResult: (result) => ({ ...result, data: { big: 10n ** 20n, tags: new Set(['a']) } }),
  });
  const { client, recorder } = await recordedApp({ exchanges: [scalars, fetchExchange] });
  await client.query(TODOS, {});
  const [{ data }] = JSON.parse(reportsOf(recorder.save()).json()).runs[0].results;
  expect(data).toEqual({ big: '100000000000000000000', tags: ['a'] });
});

describe('for any text', () => {
  const pieces = fc.constantFrom(
    ' ',
    '\n',
    "'",
    '"',
    '\\',
    '$(id)',
    '`',
    '-',
    '=',
    '~',
    '*',
    '\u001b',
    '\u202e',
    '😀',
    '::',
  );
  const anyText = fc
    .array(fc.oneof(pieces, fc.string({ unit: 'binary' })), { maxLength: 60 })
    .map((all) => all.join(''));

  test('wrapped lines are short and printable, and JSON keeps its meaning', () => {
    fc.assert(
      fc.property(anyText, (text) => {
        const lines = wrap('  - ', text, 3);
        expect(lines.length).toBeLessThanOrEqual(3);
        expect(tooLong(lines.join('\n'))).toEqual([]);
        expect(lines.join(' ')).not.toMatch(CONTROLS);
        expect(JSON.parse(printable(JSON.stringify(text)))).toBe(text);
      }),
      { seed: 1 },
    );
  });

  test.skipIf(process.platform === 'win32')('a quoted word reaches a command unchanged', () => {
    const names = fc.sample(fc.array(pieces, { minLength: 1, maxLength: 6 }), { seed: 1, numRuns: 300 });
    const quotable = names.map((name) => name.join('')).filter((name) => shellWord(name));
    expect(quotable.length).toBeGreaterThan(50);
    const script = `printf '%s\\n' ${quotable.map((name) => shellWord(name)).join(' ')}`;
    expect(execFileSync('sh', ['-c', script], { encoding: 'utf8' })).toBe(`${quotable.join('\n')}\n`);
  });
});

test('gets through a line of a million spaces', () => {
  const spaces = ' '.repeat(1e6);
  expect(printable(`${spaces}::a::`).slice(spaces.length)).toBe('\\u003a:a::');
});

test('suggests no command that it cannot quote', () => {
  expect(['a.json', '-a.json', 'a\u001b.json', '-'].map(fileWord)).toEqual(['a.json', './-a.json', 'FILE', 'FILE']);
  expect(['C:\\a b.json', '%PATH%.json'].map((name) => shellWord(name, 'win32'))).toEqual([
    '"C:\\a b.json"',
    undefined,
  ]);
  expect(reportCommand('a.json', { redact: ['email'] })).toBe('npx urql-lens report a.json --redact=email');
});
