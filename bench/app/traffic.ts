import { Client, cacheExchange, fetchExchange } from '@urql/core';
import { createDevtoolsExchange } from 'urql-lens';
import { fetchOf, ITEMS, nextTask, SAVE_ITEM } from './data';

const MAX_OPERATIONS = 5000;
const BUSY_OPERATIONS = 10;

/** A real client's traffic for the panel. Half of it goes to ten busy queries, the rest to as many as 5,000. */
export class Traffic {
  /** How many events the hook should have logged, counted without its help. */
  events = 1;

  private readonly client: Client;
  private steps = 0;

  constructor(maxEvents?: number) {
    const limits = maxEvents ? { maxEvents, maxBytes: Number.POSITIVE_INFINITY } : {};
    const exchanges = [createDevtoolsExchange({ limits }), cacheExchange, fetchExchange];
    this.client = new Client({ url: '/', fetch: fetchOf(1000), exchanges });
    const { reexecuteOperation } = this.client;
    this.client.reexecuteOperation = (operation) => {
      this.events++;
      reexecuteOperation(operation);
    };
    // The bus's events, and for each request its `send` and `response`. `step` counts the rest.
    this.client.subscribeToDebugTarget?.(({ type }) => {
      this.events += type === 'fetchRequest' ? 3 : 1;
    });
  }

  /** Goes on until the hook has logged `total` events: at once, or at a rate. */
  async upTo(total: number, eventsPerSecond: number = Number.POSITIVE_INFINITY): Promise<number> {
    const [startedAt, before] = [performance.now(), this.events];
    while (this.events < total) {
      await this.step();
      const aheadMs = startedAt + ((this.events - before) * 1000) / eventsPerSecond - performance.now();
      if (aheadMs > 0) await new Promise((resolve) => setTimeout(resolve, aheadMs));
      else if (this.steps % 20 === 0) await nextTask();
    }
    return this.events;
  }

  /** Two large results of one query, so that there is a diff too. */
  async fetchLarge(bytes: number): Promise<number> {
    const context = { fetch: fetchOf(bytes), requestPolicy: 'network-only' } as const;
    for (let round = 0; round < 2; round++) await this.client.query(ITEMS, { page: -1 }, context);
    this.events += 6;
    return this.events;
  }

  /** Uses a client, and lets go of it. */
  static async discardClient(): Promise<WeakRef<Client>> {
    const { client } = new Traffic();
    await client.query(ITEMS, { page: 1 });
    return new WeakRef(client);
  }

  private async step(): Promise<void> {
    const step = this.steps++;
    const turn = step >> 1;
    const page = step % 2 ? BUSY_OPERATIONS + (turn % (MAX_OPERATIONS - BUSY_OPERATIONS - 1)) : turn % BUSY_OPERATIONS;
    if (step % 101 === 100) {
      await this.client.mutation(SAVE_ITEM, {});
      this.events += 2;
    } else {
      await this.client.query(ITEMS, { page });
      this.events += 3;
    }
  }
}
