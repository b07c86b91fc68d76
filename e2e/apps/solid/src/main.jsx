import { Client, cacheExchange, fetchExchange, Provider } from '@urql/solid';
import { render } from 'solid-js/web';
import { devtoolsExchange } from 'urql-lens';
import { LabelPicker } from './LabelPicker';
import { TodoList } from './TodoList';

const client = new Client({ url: '/graphql', exchanges: [devtoolsExchange, cacheExchange, fetchExchange] });

render(
  () => (
    <Provider value={client}>
      <TodoList />
      <LabelPicker />
    </Provider>
  ),
  document.getElementById('app'),
);
