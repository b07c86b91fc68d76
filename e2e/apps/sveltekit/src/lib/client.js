import { Client, cacheExchange, fetchExchange } from '@urql/core';
import { devtoolsExchange } from 'urql-lens';

export const createClient = (fetch) =>
  new Client({ url: '/graphql', fetch, exchanges: [devtoolsExchange, cacheExchange, fetchExchange] });
