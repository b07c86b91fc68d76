import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { toCurl } from '../src/panel/details/curl';
import { readRequest } from '../src/panel/details/http-request';
import { encodeValue } from '../src/protocol/encode-value';

/** What a real shell would hand to curl. A function stands in for it, so nothing is sent. */
async function argumentsOf(...commands) {
  const script = `curl() { printf '%s\\0' "$@"; printf 'END\\0'; }\n${commands.join('\n')}`;
  const { stdout } = await promisify(execFile)('bash', ['-c', script]);
  return stdout
    .split('END\0')
    .slice(0, -1)
    .map((call) => call.split('\0').slice(3, -1));
}

describe.skipIf(process.platform === 'win32')('the cURL command', () => {
  test('carries any text to curl unchanged', async () => {
    const piece = fc.oneof(
      fc.constantFrom("'", '"', '\\', '$(echo no)', '`echo no`', '!', '\n', '\r', '\u001b', '\u0085', '@f', 'é🙂'),
      fc.string(),
    );
    const bodies = fc.sample(
      fc.array(piece).map((pieces) => pieces.join('')),
      { seed: 20_261_220, numRuns: 200 },
    );
    const commands = bodies.map((body) =>
      toCurl({ url: '/graphql', method: 'POST', headers: [], body }, 'http://127.0.0.1/app'),
    );
    expect(await argumentsOf(...commands)).toEqual(
      bodies.map((body) => ['--url', 'http://127.0.0.1/graphql', '--data-raw', body]),
    );
  });

  test('lets nothing from the page become an option or name a file elsewhere', async () => {
    const body = new FormData();
    body.append('operations', '@notes.txt');
    body.append('0', new File([], '../a;type=b.txt'));
    const fetchOptions = { method: 'PUT', headers: { '@notes.txt': 'x', accept: 'a\r\nb' }, body };
    expect(await argumentsOf(toCurl(readRequest(encodeValue({ url: '-o out', fetchOptions }))))).toEqual([
      [
        '--url',
        '-o out',
        '-X',
        'PUT',
        '-H',
        'accept: a  b',
        '--form-string',
        'operations=@notes.txt',
        '-F',
        '0=@./upload/__a_type_b.txt;filename="../a;type=b.txt";type=application/octet-stream',
      ],
    ]);
  });
});
