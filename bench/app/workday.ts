import { Client, cacheExchange, fetchExchange, gql, type TypedDocumentNode } from '@urql/core';
import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import { createDevtoolsExchange } from 'urql-lens';
import { withDevtools } from 'urql-lens/graphcache';
import { pipe, subscribe } from 'wonka';
import { nextTask } from './data';

/** A `faulty` app has the document cache, and a new finding at every click. */
export type AppKind = 'document' | 'graphcache' | 'faulty';

/** Enough for the rows to fill the panel and to scroll, at any size of recording. */
const DOCUMENTS = 40;
const ITEMS_PER_FOLDER = 5;
const PAUSE_MS = 5000;
/** About how many events lie between two pauses. The backlog starts far enough in the past to end before now. */
const EVENTS_PER_PAUSE = 10;
/** Of the events that are not on urql's debug bus, about so many come with each operation or teardown. */
const EVENTS_PER_OPERATION = { document: 1.9, graphcache: 1.6, faulty: 1.9 };
const FAN_OUT = 12;

const FIELDS = '{ id title score }';
const listAt = (index: number): TypedDocumentNode =>
  gql(`query List${index}($size: Int, $folder: Int) { items(list: ${index}, size: $size, folder: $folder) ${FIELDS} }`);
const LISTS = Array.from({ length: DOCUMENTS }, (_, index) => listAt(index));
const SAVE = gql(`mutation Save($folder: Int) { items(folder: $folder) ${FIELDS} }`);

/** Hours of use by one person, for the panel's views: many documents, clicks, routes, pauses, refetches and findings. */
export class Workday {
  private readonly client: Client;
  private readonly button = document.body.appendChild(document.createElement('button'));
  /** How far the page's clock is behind. */
  private lagMs = 0;
  private events = 0;
  private steps = 0;
  private unmount = (): void => {};

  /** `size` is about how many events `build` makes. */
  constructor(
    private readonly kind: AppKind,
    private readonly size: number,
  ) {
    this.lagMs = (size / EVENTS_PER_PAUSE) * PAUSE_MS;
    const now = performance.now.bind(performance);
    performance.now = () => now() - this.lagMs;
    const limits = { maxEvents: 1e6, maxBytes: Number.POSITIVE_INFINITY };
    const store = kind === 'graphcache' ? withDevtools(graphcache)({}) : cacheExchange;
    const exchanges = [createDevtoolsExchange({ limits }), store, fetchExchange];
    this.client = new Client({
      url: '/',
      exchanges,
      preferGetMethod: false,
      fetch: async (_url, init) => this.answer(init),
    });
    // These only estimate the size. The panel's own count is what is reported.
    const countOperation = (): void => {
      this.events += EVENTS_PER_OPERATION[kind];
    };
    pipe(this.client.operations$, subscribe(countOperation));
    this.client.subscribeToDebugTarget?.(({ type }) => {
      this.events += type === 'fetchRequest' ? 3 : 1;
    });
  }

  /** Its pauses take no time. */
  async build(): Promise<void> {
    while (this.events < this.size) {
      this.lagMs = Math.max(0, this.lagMs - PAUSE_MS);
      if (this.kind === 'faulty') await this.fanOut(listAt(this.steps));
      else if (this.steps % 1000 < 2) await this.fanOut(listAt(this.steps % 4));
      await this.click();
      // The second call is a cache hit.
      const list = LISTS[(this.steps + DOCUMENTS / 2) % DOCUMENTS] as typeof SAVE;
      for (let call = 0; call < 2; call++) await this.client.query(list, { size: ITEMS_PER_FOLDER, folder: 0 });
      if (this.steps % 10 === 0) await nextTask();
    }
    this.lagMs = 0;
  }

  /** One click: mostly on a link to a folder that is new, and now and then on a button that saves. */
  async click(): Promise<void> {
    const folder = ++this.steps;
    const isSave = folder % 7 === 0;
    this.button.textContent = isSave ? 'Save' : `Folder ${folder}`;
    // A script cannot make a trusted event, so the hook is shown a stand-in.
    Object.assign(window, { event: { type: 'click', isTrusted: true, composedPath: () => [this.button] } });
    if (folder % 5 === 0) history.pushState(null, '', `?folder=${folder}`);
    const done = isSave ? this.client.mutation(SAVE, { folder: folder - 1 }).toPromise() : this.mount(folder);
    Object.assign(window, { event: undefined });
    await done;
  }

  private mount(folder: number): Promise<unknown> {
    this.unmount();
    return new Promise((resolve) => {
      const source = this.client.query(LISTS[folder % DOCUMENTS] as typeof SAVE, { size: ITEMS_PER_FOLDER, folder });
      this.unmount = source.subscribe(resolve).unsubscribe;
    });
  }

  private fanOut(list: TypedDocumentNode): Promise<unknown> {
    const folders = Array.from({ length: FAN_OUT }, (_, index) => -this.steps * FAN_OUT - index - 1);
    return Promise.all(folders.map((folder) => this.client.query(list, { size: ITEMS_PER_FOLDER, folder })));
  }

  private answer(init: RequestInit | undefined): Response {
    const { folder } = JSON.parse(String(init?.body)).variables;
    const items = Array.from({ length: ITEMS_PER_FOLDER }, (_, index) => ({
      __typename: 'Item',
      id: `${folder}-${index}`,
      title: `Item ${index} of folder ${folder}`,
      score: index ? index : this.steps,
    }));
    return Response.json({ data: { items } });
  }
}
