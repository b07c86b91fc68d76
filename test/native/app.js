import './globals';
import { Client, cacheExchange, fetchExchange } from '@urql/core';
import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import { attachDevtools, createDevtoolsExchange, devtoolsExchange } from 'urql-lens';
import { withDevtools } from 'urql-lens/graphcache';
import { connectViewer } from 'urql-lens/viewer';

const { api: url, viewer } = global.addresses;
connectViewer({ url: viewer });

const fetchOptions = { headers: { authorization: 'Bearer made-up-on-a-phone' } };
const TODOS = 'query Todos { todos { id text done } }';
const TOGGLE = 'mutation Toggle { toggleTodo(id: "1") { id done } }';

/** Shows a list, changes one of its items, and waits for the list to follow. */
function toggleAndWatch(client) {
  return new Promise((resolve) => {
    let before;
    client.query(TODOS, {}).subscribe(({ data }) => {
      const { done } = data.todos[0];
      if (before === undefined) client.mutation(TOGGLE, {}).toPromise();
      else if (done !== before) resolve();
      before ??= done;
    });
  });
}

async function main() {
  await toggleAndWatch(new Client({ url, fetchOptions, exchanges: [devtoolsExchange, cacheExchange, fetchExchange] }));
  const exchanges = [createDevtoolsExchange({ name: 'normalised' }), withDevtools(graphcache)({}), fetchExchange];
  await toggleAndWatch(new Client({ url, exchanges }));
  const attached = new Client({ url, exchanges: [fetchExchange] });
  attachDevtools(attached, { name: 'attached' });
  const { data } = await attached.query('query Me { me { id name } }', {}).toPromise();
  console.log(`Hello, ${data.me.name}`);
}

main().catch((error) => console.error(error.stack));
