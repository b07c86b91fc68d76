'use client';

import { Client, cacheExchange, fetchExchange, ssrExchange, UrqlProvider } from '@urql/next';
import { useMemo } from 'react';
import { devtoolsExchange } from 'urql-lens';

export default function Layout({ children }) {
  const [client, ssr] = useMemo(() => {
    const isClient = typeof window !== 'undefined';
    const ssr = ssrExchange({ isClient });
    const client = new Client({
      url: isClient ? '/graphql' : `${process.env.API_ORIGIN}/graphql`,
      exchanges: [devtoolsExchange, cacheExchange, ssr, fetchExchange],
      suspense: true,
    });
    return [client, ssr];
  }, []);

  return (
    <UrqlProvider client={client} ssr={ssr}>
      {children}
    </UrqlProvider>
  );
}
