import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm, truncate, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { Client, fetchExchange } from '@urql/core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../harness/paths';
import { readCommand, UsageError } from '../src/cli/arguments';
import { readInput } from '../src/cli/read-input';
import { createRecorder } from '../src/recording';

const start = (...args) => spawn(process.execPath, ['--import', 'tsx', 'src/cli/main.ts', ...args], { cwd: ROOT });

async function outcome(child) {
  const [out, error, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { code, out, error };
}

let folder: string;
let fanOut: string;
let recording: string;

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'urql-lens-command-'));
  const recorder = createRecorder();
  const fetch = async () => Response.json({ data: { todo: { id: 'x'.repeat(20_000) } } });
  const client = new Client({ url: 'http://127.0.0.1/', fetch, exchanges: [recorder.exchange, fetchExchange] });
  await Promise.all(
    Array.from({ length: 50 }, (_, id) => client.query('query One($id: ID!) { todo(id: $id) { id } }', { id })),
  );
  recording = recorder.save();
  fanOut = join(folder, 'fan out.json');
  await writeFile(fanOut, recording);
});

afterAll(() => rm(folder, { recursive: true }));

test('reads its options in either form and any order', () => {
  expect(readCommand(['--run=#3', 'report', '--redact', 'a,b', '--redact=c', '--json', '--', '-f'])).toEqual({
    type: 'report',
    source: '-f',
    run: 3,
    isJson: true,
    isComplete: false,
    failsOnFindings: false,
    redact: ['a', 'b', 'c'],
    keep: [],
  });
  expect(readCommand(['a.json', '--port', '0', '--allow-origin', 'x', '--allow-origin', 'y'])).toEqual({
    type: 'viewer',
    file: 'a.json',
    port: 0,
    allowOrigin: ['x', 'y'],
  });
  expect(readCommand(['report', '-h'])).toEqual({ type: 'help' });
});

test.each([
  ['report', /Give a recording/],
  ['report a b', /one file or address/],
  ['reprot a', /no command “reprot”/],
  ['report a --jsno', /no option --jsno/],
  ['report a --constructor', /no option --constructor/],
  ['report a --json=no', /takes no value/],
  ['report a --run', /needs a value/],
  ['report a --run --json', /needs a value/],
  ['report a --run 1.5', /id of a run/],
  ['report a --run 1 --run 2', /only once/],
  ['report a --port 1', /option of the viewer/],
  ['a --json', /option of “urql-lens report”/],
  ['--port 65536', /0 to 65535/],
  ['--port -1', /0 to 65535/],
  ['--host=', /needs a value/],
  ['http://127.0.0.1:1', /report ADDRESS/],
])('refuses “%s”', (line, message) => {
  expect(() => readCommand(line.split(' '))).toThrow(message);
  expect(() => readCommand(line.split(' '))).toThrow(UsageError);
});

test('says why a file cannot be read, and refuses a huge one unread', async () => {
  const huge = join(folder, 'huge.json');
  await writeFile(huge, '');
  await truncate(huge, 3e9);
  await expect(readInput(huge)).rejects.toThrow(/too large: 3000 MB/);
  await expect(readInput(folder)).rejects.toThrow(/folder/);
  await expect(readInput(join(folder, 'none'))).rejects.toThrow(/no such file/);
});

test('gives up on a pipe or a response that goes on past the limit', async () => {
  const megabyte = Buffer.alloc(1e6, ' ');
  function* endless() {
    for (;;) yield megabyte;
  }
  const piped = start('report', '-');
  const writing = pipeline(endless(), piped.stdin).catch(({ code }) => code);
  expect(await outcome(piped)).toEqual({ code: 2, out: '', error: expect.stringContaining('the limit is 500 MB') });
  await writing;

  const server = createServer((_, response) => {
    response.setHeader('content-type', 'application/json');
    pipeline(endless(), response).catch(() => {});
  });
  onTestFinished(() => server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const fetched = await outcome(start('report', `http://127.0.0.1:${server.address().port}/#token=1`));
  expect(fetched).toEqual({ code: 2, out: '', error: expect.stringContaining('the limit is 500 MB') });
});

test('exits with 1 for findings only when asked to, and reads standard input', async () => {
  const piped = start('report', '-');
  piped.stdin.end(recording);
  expect(await outcome(piped)).toEqual({ code: 0, out: expect.stringContaining('[fan-out]'), error: '' });
  const strict = await outcome(start('report', fanOut, '--fail-on-findings'));
  expect(strict).toEqual({ code: 1, out: expect.stringMatching(/fan out.json['"] --run \d/), error: '' });
});

test('exits with 2 and one printable line for a bad file or run', async () => {
  const damaged = join(folder, 'bad\u202e.json');
  await writeFile(damaged, '{"format":"urql-lens","events":[\u001bc\u009b2J]}');
  const { code, out, error } = await outcome(start('report', damaged, '--json'));
  expect([code, out]).toEqual([2, '']);
  expect(error).toMatch(/^urql-lens: [ -~]*bad\\u202e.json: This recording is damaged[ -~]*\n$/);
  expect(await outcome(start('report', fanOut, '--run', '51'))).toEqual({
    code: 2,
    out: '',
    error: 'urql-lens: There is no run 51. The ids go from 1 to 50.\n',
  });
});

test('stops quietly when its reader does, and keeps its exit code', async () => {
  const child = start('report', fanOut, '--json', '--fail-on-findings');
  child.stdout.once('data', () => child.stdout.destroy());
  const [error, [code]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  expect([code, error]).toEqual([1, '']);
});
