import { gql } from '@urql/core';

const FIELDS = '{ id title body done score author { id name } }';

export const ITEMS = gql(`query Items($page: Int) { items(page: $page) ${FIELDS} }`);
export const ON_ITEMS = gql(`subscription OnItems { items ${FIELDS} }`);
export const SAVE_ITEM = gql(`mutation SaveItem($page: Int) { items(page: $page) ${FIELDS} }`);

const BYTES_PER_ITEM = 200;

/** Gives the JSON of a response of about this size, which differs for each `version`. */
export function responsesOf(bytes: number): (version: number) => string {
  const items = Array.from({ length: Math.ceil(bytes / BYTES_PER_ITEM) }, (_, id) => ({
    __typename: 'Item',
    id: String(id),
    title: `Item ${id}`,
    body: 'A sentence of the kind that an app would show.',
    done: id % 3 === 0,
    score: id ? id * 7 : 'VERSION',
    author: { __typename: 'User', id: String(id % 20), name: `User ${id % 20}` },
  }));
  const [head, tail] = JSON.stringify({ data: { items } }).split('"VERSION"');
  return (version) => `${head}${version}${tail}`;
}

/** A network in the page, so that no other process adds its noise. */
export function fetchOf(bytes: number): typeof fetch {
  const responseAt = responsesOf(bytes);
  let version = 0;
  return async () => new Response(responseAt(++version), { headers: { 'content-type': 'application/json' } });
}

export const nextTask = (): Promise<void> =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
