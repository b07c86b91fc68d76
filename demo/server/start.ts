import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type OutgoingHttpHeaders, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { useDeferStream as deferStream } from '@graphql-yoga/plugin-defer-stream';
import { createYoga, type Plugin } from 'graphql-yoga';
import { createStore, type Store, schema } from './schema.ts';

export interface Demo {
  url: string;
  /** HTTP requests to /graphql since the last reset, failed and aborted ones included. */
  requestCount(): number;
  /** The name of each operation that reached the GraphQL server, in order. */
  operationNames(): string[];
  /** Serves one more page until the next reset, and gives its address. */
  serve(path: string, body: string, headers?: OutgoingHttpHeaders): string;
  /** Restores the todos and zeroes the counts. */
  reset(): void;
  close(): Promise<void>;
}

const CONTENT_TYPES: Record<string, string> = {
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.map': 'application/json',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
};

const freshState = () => ({
  store: createStore(),
  requestCount: 0,
  operationNames: [] as string[],
  attemptsByUrl: new Map<string, number>(),
  pages: new Map<string, { body: string; headers?: OutgoingHttpHeaders }>(),
});

function reply(response: ServerResponse, path: string, body: string | Buffer, headers?: OutgoingHttpHeaders): void {
  const type = CONTENT_TYPES[extname(path)] ?? 'text/html; charset=utf-8';
  response.writeHead(200, { 'content-type': type, ...headers }).end(body);
}

/** Serves the built app and its API on loopback. Port 0 takes a free one. */
export async function startDemo({ appDir, port = 0 }: { appDir: string; port?: number }): Promise<Demo> {
  let state = freshState();
  const noteNames: Plugin = {
    onParams: ({ params }) => void state.operationNames.push(params.operationName ?? '(anonymous)'),
  };
  const yoga = createYoga<{ store: Store }>({
    schema,
    plugins: [deferStream(), noteNames],
    graphiql: false,
    cors: false,
    logging: false,
  });

  /** With `?failures=n`, the first n requests to an address get no GraphQL answer. */
  function shouldFail(url: URL): boolean {
    const failures = Number(url.searchParams.get('failures'));
    if (!failures) return false;
    const attempt = (state.attemptsByUrl.get(url.href) ?? 0) + 1;
    state.attemptsByUrl.set(url.href, attempt > failures ? 0 : attempt);
    return attempt <= failures;
  }

  const server = createServer(async (request, response) => {
    // Parsing resolves `..`, so the path cannot leave the app's folder.
    const url = new URL(`http://127.0.0.1/${request.url?.slice(1)}`);
    const path = url.pathname;
    if (path === '/graphql') {
      state.requestCount++;
      response.setHeader('cache-control', 'no-store');
      if (shouldFail(url)) return response.writeHead(503, { 'content-type': 'text/plain' }).end('Service Unavailable');
      return yoga(request, response, { store: state.store });
    }
    if (path === '/operation-names.json') return reply(response, path, JSON.stringify(state.operationNames));
    if (path === '/blank') return reply(response, path, '<!doctype html><title>No urql here</title>');
    const page = state.pages.get(path);
    if (page) return reply(response, path, page.body, page.headers);
    const file = await readFile(join(appDir, path === '/' ? 'index.html' : path)).catch(() => undefined);
    return file ? reply(response, path, file) : response.writeHead(404).end('Not found');
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;

  return {
    url,
    requestCount: () => state.requestCount,
    operationNames: () => [...state.operationNames],
    serve(path, body, headers) {
      state.pages.set(path, { body, headers });
      return new URL(path, url).href;
    },
    reset() {
      state = freshState();
    },
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
