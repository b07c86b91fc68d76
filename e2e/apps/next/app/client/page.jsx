'use client';

import { Client, cacheExchange, fetchExchange, Provider } from 'urql';
import { devtoolsExchange } from 'urql-lens';
import { LabelPicker } from './LabelPicker';
import { TodoList } from './TodoList';

const client = new Client({ url: '/graphql', exchanges: [devtoolsExchange, cacheExchange, fetchExchange] });

export default function ClientPage() {
  return (
    <Provider value={client}>
      <TodoList />
      <LabelPicker />
    </Provider>
  );
}
