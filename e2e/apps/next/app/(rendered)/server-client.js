import { Client, cacheExchange, fetchExchange } from '@urql/core';
import { registerUrql } from '@urql/next/rsc';
import { devtoolsExchange } from 'urql-lens';

export const { getClient } = registerUrql(
  () =>
    new Client({
      url: `${process.env.API_ORIGIN}/graphql`,
      exchanges: [devtoolsExchange, cacheExchange, fetchExchange],
    }),
);
