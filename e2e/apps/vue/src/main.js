import urql, { cacheExchange, fetchExchange } from '@urql/vue';
import { devtoolsExchange } from 'urql-lens';
import { createApp } from 'vue';
import App from './App.vue';

createApp(App)
  .use(urql, { url: '/graphql', exchanges: [devtoolsExchange, cacheExchange, fetchExchange] })
  .mount('#app');
