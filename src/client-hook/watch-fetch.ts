import type { Operation } from '@urql/core';

export interface FetchListener {
  onSend(isReplayed: boolean): void;
  onResponse(response: Response): void;
}

/**
 * urql announces a request a few microtasks before it calls `fetch`, and never calls it if a teardown comes first,
 * as one does on every mount of React's `useQuery`. Nor does it report a successful status. So for those microtasks
 * the operation's `fetch` is one that tells us, and then calls the real one.
 *
 * Returns a function that takes it out again.
 */
export function watchFetch({ context }: Operation, fetchOptions: unknown, listener: FetchListener): () => void {
  const original = context.fetch;
  const hadOwn = 'fetch' in context;

  const restore = (): void => {
    if (context.fetch !== watched) return;
    if (hadOwn) context.fetch = original;
    else delete context.fetch;
  };

  const watched: typeof fetch = (url, init) => {
    restore();
    // While a page hydrates, SvelteKit's `fetch` takes the server's response out of a script element, and sends nothing.
    const scripts = original && globalThis.document?.scripts;
    const before = scripts?.length ?? 0;
    const response = (original || fetch)(url, init);
    if (init === fetchOptions && !init?.signal?.aborted) {
      listener.onSend((scripts?.length ?? 0) < before);
      // On a side branch, so that the app's own promise chain keeps its length and its errors.
      if (response instanceof Promise) response.then(listener.onResponse, () => {});
    }
    return response;
  };

  Reflect.set(context, 'fetch', watched);
  return restore;
}
