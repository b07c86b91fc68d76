import { execFile } from 'node:child_process';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { Client, fetchExchange } from '@urql/core';
import { describe, expect, onTestFinished, test } from 'vitest';
import { toCurl } from '../src/panel/details/curl';
import { headersIn, readRequest } from '../src/panel/details/http-request';
import { decodeValue } from '../src/protocol/decode-value';
import { encodeValue } from '../src/protocol/encode-value';
import { createRecorder } from '../src/recording';
import { readRecording } from '../src/recording/read-file';

const MUTATION = 'mutation Send($text: String, $files: [File]) { send(text: $text, files: $files) }';
const AWKWARD = `'"\\ $(echo no) \`echo no\` ! %s é 日本 🙂\n`;

/** What a request says, without the headers and the boundary that each sender picks for itself. */
async function describeRequest(request) {
  const body = await buffer(request);
  const type = request.headers['content-type'];
  const headers = Object.entries(request.headers).filter(([name]) => /^(x-|accept$)/.test(name));
  const described = { method: request.method, url: request.url, headers: Object.fromEntries(headers) };
  if (!type?.startsWith('multipart')) return { ...described, type, body: body.toString() };
  const boundary = type.split('boundary=')[1];
  return { ...described, parts: body.toString().split(`--${boundary}`).slice(1, -1) };
}

/** Sends a request through urql, then runs its command in a real shell. Gives what the server got each time. */
async function sentBothWays(send, files = {}) {
  const received = [];
  const server = createServer(async (request, response) => {
    received.push(await describeRequest(request));
    response.writeHead(200, { 'content-type': 'application/json' }).end('{"data":{"send":true}}');
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const folder = await mkdtemp(join(tmpdir(), 'urql-lens-curl-'));
  onTestFinished(async () => {
    server.close().closeAllConnections();
    await rm(folder, { recursive: true });
  });

  const recorder = createRecorder();
  const url = `http://127.0.0.1:${server.address().port}/graphql`;
  expect((await send(new Client({ url, exchanges: [recorder.exchange, fetchExchange] }))).error).toBeUndefined();
  const { detail } = readRecording(recorder.save({ keepCredentials: true })).events.find(
    ({ name }) => name === 'fetchRequest',
  );
  await mkdir(join(folder, 'upload'));
  for (const [name, text] of Object.entries(files)) await writeFile(join(folder, 'upload', name), text);
  await writeFile(join(folder, 'request.sh'), toCurl(readRequest(detail)));
  await promisify(execFile)('bash', ['request.sh'], { cwd: folder, env: { ...process.env, no_proxy: '127.0.0.1' } });
  expect(received).toHaveLength(2);
  return received;
}

describe.skipIf(process.platform === 'win32')('curl sends what fetch sent', () => {
  test.each([
    ['a GET', (client) => client.query('query ($text: String) { echo(text: $text) }', { text: AWKWARD })],
    ['a POST', (client) => client.mutation(MUTATION, { text: AWKWARD })],
    ['a body of over 200 kB', (client) => client.mutation(MUTATION, { text: AWKWARD.repeat(6000) })],
  ])('for %s', async (_, send) => {
    const [byFetch, byCurl] = await sentBothWays(send);
    expect(byCurl).toEqual(byFetch);
  });

  test('for header values that are Latin-1, or no strings', async () => {
    const headers = {
      'X-Name': "Zoë O'Ñ!",
      'x-list': ['a', 1, null, ['b']],
      'x-object': { a: 1 },
      'x-none': undefined,
      'x-null': null,
      'x-number': 7,
      'x-empty': '',
      'x-padded': '  a\tb ',
    };
    const [byFetch, byCurl] = await sentBothWays((client) =>
      client.mutation(MUTATION, {}, { fetchOptions: { headers } }),
    );
    expect(byCurl).toEqual(byFetch);
    expect(byCurl.headers).toMatchObject({ 'x-name': "Zoë O'Ñ!", 'x-list': 'a,1,,b', 'x-object': '[object Object]' });
    // An older package recorded the values as the app gave them.
    const older = readRequest(encodeValue({ fetchOptions: { headers } })).headers;
    expect(Object.fromEntries(older.map(([name, value]) => [name.toLowerCase(), value]))).toEqual({
      ...byFetch.headers,
      accept: undefined,
    });
  });

  test.each([1, 6000])('for uploads, with their names and types, beside %i lines of text', async (lines) => {
    const files = [
      new File(['one'], 'my "résumé"; a,b.pdf', { type: 'application/pdf' }),
      new File(['two'], 'a.png'),
      new File(['three'], 'a.png', { type: 'audio/webm;codecs="opus,vp8"' }),
      new Blob(['four'], { type: 'text/csv' }),
    ];
    const [byFetch, byCurl] = await sentBothWays(
      (client) => client.mutation(MUTATION, { text: AWKWARD.repeat(lines), files }),
      { 'my__r_sum____a_b.pdf': 'one', 'a.png': 'two', '4-a.png': 'three', blob: 'four' },
    );
    expect(byFetch.parts).toHaveLength(6);
    expect(byCurl).toEqual(byFetch);
  });
});

test('a body that was cut is known to be lacking', () => {
  expect(readRequest(encodeValue({ fetchOptions: { body: 'x'.repeat(1000) } }, 200)).lacksBody).toBe(true);
});

test('a ponyfilled Response gives its headers, and none of its internals', async () => {
  class PonyHeaders {
    map = { 'content-type': 'application/json', 'x-served-by': 'a' };
    guard = 'response';
    get = (name) => this.map[name.toLowerCase()];
    forEach(visit) {
      for (const [name, value] of Object.entries(this.map)) visit(value, name);
    }
  }
  const expected = Object.entries(new PonyHeaders().map);
  const fetch = async () => ({
    status: 200,
    statusText: 'OK',
    headers: new PonyHeaders(),
    text: async () => '{"data":{"a":1}}',
  });
  const recorder = createRecorder();
  await new Client({ url: '/graphql', fetch, exchanges: [recorder.exchange, fetchExchange] }).query('{ a }', {});
  const { headers } = readRecording(recorder.save()).events.find(({ type }) => type === 'response');
  expect(headersIn(decodeValue(headers))).toEqual(expected);
  expect(headersIn(decodeValue(encodeValue(new PonyHeaders())))).toEqual(expected);
});
