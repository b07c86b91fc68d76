import { expect, test } from 'vitest';
import { parseStack } from '../src/model/stack-frames';
import { componentOf, groupFrames, unmapped } from '../src/panel/call-site/call-frames';
import { mapFrame } from '../src/panel/call-site/source-maps';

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
  const frames = parseStack(stack).map(unmapped);
  expect(groupFrames(frames).map((group) => group.map(({ line }) => line))).toEqual([[10, 20], [3], [7]]);
  expect(frames[2]).toMatchObject({ name: 'useTodos', url: 'http://127.0.0.1:5173/src/(app)/hooks.ts', column: 9 });
  expect(componentOf(frames)).toBe('TodoList');
});

test('an inline source map is applied, and a missing one leaves the frame as it is', async () => {
  const map = { version: 3, sources: ['Größe.vue'], names: [], mappings: ';AAIE' };
  const script = `\n\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify(map)).toString('base64')}`;
  const frame = { name: 'setup', url: 'http://127.0.0.1/src/a.js', line: 2, column: 1 };
  expect(await mapFrame(frame, 'one', async () => script)).toMatchObject({
    url: 'http://127.0.0.1/src/Größe.vue',
    line: 5,
    column: 3,
  });
  expect(await mapFrame(frame, 'two', () => Promise.reject(new Error('Status 404')))).toMatchObject(frame);
});
