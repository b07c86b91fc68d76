import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { checkRequest } from '../src/panel/console/check-request';
import { openInConsole, useDraft } from '../src/panel/state/draft';
import { recordedApp } from './support/app';
import { sessionOf } from './support/session';

const loader = createRequire(import.meta.url)('graphql-tag/loader');

/** What a bundler makes of a `.graphql` file. */
function load(text, imported) {
  const module = { exports: {} };
  new Function('module', 'require', loader.call({ cacheable() {} }, text))(module, () => imported);
  return module.exports;
}

test('each operation of a loaded file opens as itself, with the fragments that it imports', async () => {
  const file = load(
    '#import "./parts.graphql"\nquery Me { me { id } }\nquery Todos { todos { ...Parts } }\nmutation Track { trackView }',
    load('fragment Parts on Todo { id text }'),
  );
  const { client, recorder } = await recordedApp();
  await client.query(file.Todos, {});
  await client.mutation(file.Track, {});
  await client.query(file, {});
  const opened = sessionOf(recorder).runs.map((run) => {
    openInConsole(run.operation, run);
    const { request, problems } = checkRequest(useDraft.getState(), 0);
    return [request.kind, request.document.replace(/\s+/g, ' '), problems, useDraft.getState().note];
  });
  expect(opened).toEqual([
    ['query', 'query Todos { todos { ...Parts } } fragment Parts on Todo { id text }', [], undefined],
    ['mutation', 'mutation Track { trackView }', [], undefined],
    ['query', 'query Me { me { id } }', [], expect.stringContaining('several operations')],
  ]);
});
