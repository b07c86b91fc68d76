import type { Operation, OperationResult } from '@urql/core';

/** Sends a query as the panel's own. What it returns lets go of it. */
export type Send = (document: string, adapt: (operation: Operation) => void, onLast: OnLast) => () => void;
type OnLast = (result: OperationResult) => void;

/** No server can carry this out, as its variable is missing. So it brings back no data that a cache could keep. */
const PROBE = 'query UrqlLensIntrospection($overHttp: Boolean!) { __schema @include(if: $overHttp) { __typename } }';

/** The response with `data: null`, which no cache stores. Not every platform has a `Response` to make one with. */
function withoutData(response: Response, text: string): Response {
  let body = text;
  let type = 'text/plain';
  try {
    // A server may wrap its one answer in an event stream or in multipart.
    const answer = JSON.parse(text.slice(text.indexOf('{'), text.lastIndexOf('}') + 1));
    body = JSON.stringify({ ...answer, data: answer.data && null });
    type = 'application/json';
  } catch {
    // It is not GraphQL, and urql says so.
  }
  const { status, statusText, ok, headers } = response;
  return {
    status,
    statusText,
    ok,
    headers: {
      get: (name: string) => (/^content-type$/i.test(name) ? type : headers.get(name)),
      forEach: (visit: () => void) => headers.forEach(visit),
    },
    text: async () => body,
    json: async () => JSON.parse(body),
  } as Response;
}

/**
 * The query goes through the app's exchanges for their credentials, and its answer is taken at `fetch`, below every
 * cache. By any other transport it would come back through them. So a probe goes first, and is called off at `fetch`.
 */
export const introspect = (document: string, send: Send): Promise<string> =>
  new Promise((resolve) => {
    const takeAnswer = ({ context }: Operation): void => {
      const original = context.fetch;
      context.fetch = async (url, init) => {
        const response = await (original || fetch)(url, init);
        const text = await response.text();
        if (/"__schema"\s*:\s*{/.test(text)) resolve(text);
        return withoutData(response, text);
      };
    };

    const callOff = send(
      PROBE,
      ({ context }) => {
        const original = context.fetch;
        context.fetch = (url, init) => {
          // A batch holds the app's own queries too.
          if (`${init?.body}`[0] === '[') return (original || fetch)(url, init);
          callOff();
          Promise.resolve().then(() =>
            send(document, takeAnswer, ({ error }) => resolve(JSON.stringify({ error: error?.message }))),
          );
          return new Promise(() => {});
        };
      },
      ({ error }) => resolve(JSON.stringify({ error: error?.message, bypassesFetch: !error?.networkError })),
    );
  });
