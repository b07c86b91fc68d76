import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Client, cacheExchange, fetchExchange, Provider } from 'urql';
import { devtoolsExchange } from 'urql-lens';
import { LabelPicker } from './LabelPicker';
import { TodoList } from './TodoList';

const client = new Client({ url: '/graphql', exchanges: [devtoolsExchange, cacheExchange, fetchExchange] });

createRoot(document.getElementById('app')).render(
  <StrictMode>
    <Provider value={client}>
      <TodoList />
      <LabelPicker />
    </Provider>
  </StrictMode>,
);
