import { type ReactNode, useState } from 'react';
import { Provider } from 'urql';
import { appClients, type CacheKind } from './clients.ts';
import { Scenarios } from './Scenarios.tsx';
import { TodoList } from './TodoList.tsx';

const CACHES: { kind: CacheKind; label: string }[] = [
  { kind: 'document', label: 'Document cache' },
  { kind: 'graphcache', label: 'Graphcache' },
];

export function App({ initialCache }: { initialCache: CacheKind }): ReactNode {
  const [cache, setCache] = useState(initialCache);
  return (
    <Provider value={appClients[cache]()}>
      <header className="masthead">
        <img src="/icons/icon.svg" alt="" width={36} height={36} />
        <div>
          <h1>urql Lens demo</h1>
          <p>Open DevTools and choose the urql panel.</p>
        </div>
        <fieldset className="switch" aria-label="Cache">
          {CACHES.map(({ kind, label }) => (
            <button
              type="button"
              key={kind}
              aria-pressed={kind === cache}
              data-testid={`cache-${kind}`}
              onClick={() => setCache(kind)}
            >
              {label}
            </button>
          ))}
        </fieldset>
      </header>
      <main>
        <TodoList key={cache} />
        <Scenarios />
      </main>
    </Provider>
  );
}
