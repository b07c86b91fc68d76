import { type ReactNode, useEffect, useState } from 'react';
import { cacheExchange, createClient, fetchExchange, Provider, useQuery } from 'urql';
import { createDevtoolsExchange } from 'urql-lens';
import { API_URL } from './clients.ts';
import { ServerTime } from './documents.ts';

const RENDERS = 50;

function Clock({ onLoaded }: { onLoaded(): void }): ReactNode {
  const [{ data, fetching }] = useQuery({ query: ServerTime });
  useEffect(() => {
    if (!fetching) onLoaded();
  }, [fetching, onLoaded]);
  return data?.serverTime;
}

/** The mistake on show: every render makes a new client, with an empty cache. */
export function RecreatedClient({ onDone }: { onDone(renders: number): void }): ReactNode {
  const [render, setRender] = useState(1);
  const client = createClient({
    url: API_URL,
    exchanges: [createDevtoolsExchange({ name: 'recreated' }), cacheExchange, fetchExchange],
  });
  return (
    <Provider value={client}>
      <Clock key={render} onLoaded={() => (render < RENDERS ? setRender(render + 1) : onDone(render))} />
    </Provider>
  );
}
