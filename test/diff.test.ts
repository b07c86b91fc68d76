import { expect, test } from 'vitest';
import { diffValues } from '../src/model/diff';

const todo = (id, done = false) => ({ __typename: 'Todo', id, done });

test('list items are matched by identity, so an insertion at the front is one change', () => {
  expect(diffValues({ todos: [todo(1), todo(2), todo(3)] }, { todos: [todo(4), todo(1), todo(2, true)] })).toEqual([
    { type: 'removed', path: 'todos[Todo:3]', before: todo(3) },
    { type: 'added', path: 'todos[Todo:4]', after: todo(4) },
    { type: 'changed', path: 'todos[Todo:2].done', before: false, after: true },
  ]);
});

test('edges are matched by their nodes, and a new order is one change', () => {
  const edges = (...ids) => ({ edges: ids.map((id) => ({ node: todo(id) })) });
  expect(diffValues(edges(1, 2, 3), edges(3, 1, 2))).toEqual([{ type: 'reordered', path: 'edges' }]);
});

test('items with no identity, or the same one twice, are matched by position', () => {
  expect(diffValues([1, todo(1), todo(1)], [2, todo(1), todo(1, true)]).map(({ path }) => path)).toEqual([
    '[0]',
    '[Todo:1 #2].done',
  ]);
});

test('equal values have no changes, whatever the order of their keys', () => {
  expect(diffValues({ a: Number.NaN, b: new Date(1), c: null }, { c: null, b: new Date(1), a: Number.NaN })).toEqual(
    [],
  );
  expect(diffValues({ a: null }, { a: {} })).toEqual([{ type: 'changed', path: 'a', before: null, after: {} }]);
});
