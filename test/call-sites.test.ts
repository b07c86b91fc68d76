import fc from 'fast-check';
import { expect, test } from 'vitest';
import { appFramesOf, parseSetUp, parseStack } from '../src/model/stack-frames';
import { componentOf, fileNameOf, groupFrames, linesAround, unmapped } from '../src/panel/call-site/call-frames';
import { ScriptVersions } from '../src/panel/call-site/script-versions';
import { mapFrame } from '../src/panel/call-site/source-maps';
import { SET_UP_LINE } from '../src/protocol/sources';

const V8 = `Error
    at Client.executeQuery (http://127.0.0.1:5173/node_modules/.vite/deps/urql.js?v=1:10:2)
    at http://127.0.0.1:5173/node_modules/.vite/deps/urql.js?v=1:20:4
    at Array.map (<anonymous>)
    at useTodos (http://127.0.0.1:5173/src/(app)/hooks.ts:3:9)
    at async TodoList (http://127.0.0.1:5173/src/TodoList.tsx?t=5:7:1)`;
const FIREFOX = `executeQuery@http://127.0.0.1:5173/node_modules/.vite/deps/urql.js?v=1:10:2
@http://127.0.0.1:5173/node_modules/@urql/core/index.js:20:4
useTodos@http://127.0.0.1:5173/src/(app)/hooks.ts:3:9
async*TodoList/load<@http://127.0.0.1:5173/src/TodoList.tsx?t=5:7:1`;

test.each([V8, FIREFOX])('library frames are folded, and the component is found', (stack) => {
  const frames = parseStack(stack).map((frame) => unmapped(frame));
  expect(groupFrames(frames).map((group) => group.map(({ ran }) => ran.line))).toEqual([[10, 20], [3], [7]]);
  expect(frames[2]).toMatchObject({
    name: 'useTodos',
    url: 'http://127.0.0.1:5173/src/(app)/hooks.ts',
    ran: { column: 9 },
  });
  expect(componentOf(frames)).toBe('TodoList');
});

test.each([
  '    at HMRComp (http://127.0.0.1/@solid-refresh:25:42)',
  'performReactRefresh@http://127.0.0.1/@react-refresh:1:2',
  '    at queueUpdate (http://127.0.0.1/@vite/client:1:2)',
  '    at f (http://127.0.0.1/_next/static/chunks/1daa_next_dist_compiled_react-dom_0mp0.js:1:2)',
  '    at f (http://127.0.0.1/_next/static/chunks/%5Bturbopack%5D_browser_dev._.js:1:2)',
  './node_modules/@urql/core/index.js/<@webpack-internal:///./node_modules/@urql/core/index.js:1:2',
  '    at eval (eval at run (http://127.0.0.1/src/a.js:9:9), <anonymous>:1:2)',
  '@http://127.0.0.1/src/a.js line 9 > eval:1:2',
  '    at tappedCreate (address at index.bundle:1:2)',
])('%s is no place in the app', (line) => {
  expect(parseStack(line)).toHaveLength(1);
  expect(appFramesOf(line)).toEqual([]);
});

test('a stack with no frame of the app falls back on its set-up', () => {
  const stack = `Error\n    at flushJobs (http://127.0.0.1/node_modules/vue.js:1:2)${SET_UP_LINE}${V8}`;
  expect(parseStack(stack).map(({ name }) => name)).toEqual(['flushJobs']);
  expect(appFramesOf(stack).map(({ name }) => name)).toEqual(['useTodos', 'TodoList']);
});

test('any text is read as a stack without a crash or a hang', () => {
  const pieces = [
    'at ',
    ' (',
    ')',
    '@',
    '/',
    '*',
    ':',
    '1',
    ':1:2',
    '\n',
    'async ',
    ' [as ',
    '%',
    '?id=%5B',
    SET_UP_LINE,
  ];
  const piece = fc.oneof(
    fc.constantFrom(...pieces, ...V8.split('\n'), ...FIREFOX.split('\n')),
    fc.string({ unit: 'binary' }),
  );
  // Long repeats are what makes a careless pattern backtrack.
  const repeated = fc.tuple(piece, fc.constantFrom(1, 1, 1, 30, 600)).map(([text, times]) => text.repeat(times));
  const middle = fc.array(repeated, { maxLength: 4 }).map((parts) => parts.join(''));
  const line = fc.tuple(fc.constantFrom('', 'at ', 'f@'), middle, fc.constantFrom('', ':3:4', ':3:4)'));
  const texts = fc.array(line, { maxLength: 6 }).map((lines) => lines.map((parts) => parts.join('')).join('\n'));
  let found = 0;
  fc.assert(
    fc.property(texts, (text) => {
      const frames = [...parseStack(text), ...parseSetUp(text)];
      found += frames.length;
      expect(frames.length).toBeLessThanOrEqual(200);
      expect(frames.every(({ line, column }) => Number.isSafeInteger(line + column))).toBe(true);
      expect(frames.some(({ url }) => url && !fileNameOf(url))).toBe(false);
      const groups = groupFrames(frames.map((frame) => unmapped(frame)));
      expect(groups.flat()).toHaveLength(frames.length);
      expect(componentOf(groups.flat()) ?? 'none').not.toBe('');
    }),
    { seed: 9, numRuns: 800 },
  );
  expect(found).toBeGreaterThan(500);
});

/** A script whose second line, a call, comes from the given line of its original. */
function compiled(line) {
  const map = { version: 3, sources: ['Größe.vue'], names: [], mappings: [[], [[0, 0, line - 1, 2]]] };
  return `\nuseQuery()\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}`;
}
const serving = (file) => async () => JSON.stringify(file);
const frame = { name: 'setup', url: 'http://127.0.0.1/src/a.js', line: 2, column: 1 };
const mapOnce = (read, changes = {}) =>
  mapFrame({ ...frame, ...changes }, { log: 'one', at: 1000, read }, new ScriptVersions());

test('an inline source map is applied, and a frame without one has no line', async () => {
  expect((await mapOnce(serving({ text: compiled(5) }))).place).toEqual({
    url: 'http://127.0.0.1/src/Größe.vue',
    line: 5,
    column: 3,
  });
  expect((await mapOnce(serving({ text: '\nuseQuery()' }))).place).toMatchObject({ url: frame.url, line: 2 });

  const failures = [
    ['unreadable', () => Promise.reject(new Error('Status 404'))],
    ['unreadable', serving({ text: '\nuseQuery()' }), { url: 'http://127.0.0.1/src/a.tsx' }],
    ['unreadable', serving({ text: '\nuseQuery()\n//# sourceMappingURL=data:application/json,{' })],
    ['unreadable', serving({ text: 5 })],
    ['unreadable', async () => 'not JSON'],
    ['gone', undefined],
    ['changed', serving({ text: compiled(5), isNewer: true })],
    ['changed', serving({ text: compiled(5), since: 1001 })],
    ['changed', serving({ text: compiled(5) }), { column: 4 }],
  ];
  for (const [problem, read, changes] of failures) {
    const mapped = await mapOnce(read, changes);
    expect([mapped.problem, mapped.place, mapped.name]).toEqual([problem, undefined, 'setup']);
  }
});

test('each run is mapped with the version that it ran in, where versions share an address', async () => {
  const versions = new ScriptVersions();
  const module = { ...frame, url: 'webpack-internal:///./a.js' };
  const lineAt = async (at, file) => {
    const { place, problem } = await mapFrame(module, { log: 'one', at, read: file && serving(file) }, versions);
    return place?.line ?? problem;
  };
  const now = Date.now();
  const edited = { text: compiled(9), since: now + 120_000 };
  expect(await lineAt(now, { text: compiled(5) })).toBe(5);
  expect(await lineAt(now + 180_000, edited)).toBe(9);
  expect(await lineAt(now, edited)).toBe(5);
  expect(await lineAt(now, undefined)).toBe(5);
  // There may have been a version in between that nobody read.
  expect(await lineAt(now + 60_000, edited)).toBe('changed');
});

test('after an edit, the other modules of a Turbopack chunk keep their lines', async () => {
  const header = (name) => `}),"[project]/${name}.js [app-client] (ecmascript)",((__turbopack_context__) => {`;
  const chunk = (...extra) =>
    [header('a'), ...extra, 'a()', header('b'), 'b()', '//# sourceMappingURL=chunk.js.map'].join('\n');
  const section = (line, name, mappings) => ({
    offset: { line, column: 0 },
    map: { version: 3, sources: [`file:///${name}.js`], names: [], mappings },
  });
  const map = JSON.stringify({ version: 3, sections: [section(1, 'a', 'AAAA;AACA'), section(4, 'b', 'AAMA')] });
  const read = async (url) =>
    JSON.stringify(
      url.endsWith('.map')
        ? { text: map }
        : { text: chunk('added()'), isNewer: !url.includes('?'), loadedText: chunk() },
    );
  const url = 'http://127.0.0.1/chunk.js';
  expect((await mapOnce(read, { url, line: 4 })).place).toMatchObject({ url: 'file:///b.js', line: 7 });
  expect((await mapOnce(read, { url, line: 2 })).problem).toBe('changed');
  const update = `${url}?id=%255Bproject%255D/b.js+%255Bapp-client%255D+(ecmascript)`;
  expect((await mapOnce(read, { url: update, line: 2 })).place).toMatchObject({ url: 'file:///b.js', line: 7 });
  expect(fileNameOf(update)).toBe('b.js');
});

test('source lines lose their shared indentation, and a minified line is cut around the call', () => {
  expect(linesAround({ url: '', text: 'a\r\n  b\r\n    c\r\n\r\ne', line: 3, column: 5 })).toEqual([
    { number: 2, text: 'b' },
    { number: 3, text: '  c' },
    { number: 4, text: '' },
  ]);
  const [{ text }] = linesAround({ url: '', text: `${'x;'.repeat(500)}call()`, line: 1, column: 1001 });
  expect(text).toMatch(/^.{1,50}call\(\)$/);
});
