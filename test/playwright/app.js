// The page that the specs open. With ?plain, it has never heard of urql Lens.
import { Client, cacheExchange, fetchExchange } from '@urql/core';
import { createDevtoolsExchange } from 'urql-lens';

const options = new URLSearchParams(location.search);
const ours = options.has('plain') ? [] : [createDevtoolsExchange({ name: options.get('name') ?? undefined })];
const client = new Client({
  url: document.querySelector('meta[name=api]').content,
  fetchOptions: { headers: { authorization: 'Bearer made-up-in-a-page' } },
  exchanges: [...ours, cacheExchange, fetchExchange],
});

/** Starts a query, which a spec can then look for by its text. */
window.echo = (text) => void client.query('query Echo($text: String) { echo(text: $text) }', { text }).toPromise();

client.query('query Todos { todos { id text done } }', {}).subscribe(({ data }) => {
  document.querySelector('output').textContent = data.todos[0].done ? 'Done' : 'Open';
});
document.querySelector('button').onclick = () =>
  client.mutation('mutation Toggle { toggleTodo(id: "1") { id done } }', {}).toPromise();
