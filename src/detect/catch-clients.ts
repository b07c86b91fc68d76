import type { Client, Operation } from '@urql/core';
import { connectClient, GIVE_WAY } from '../client-hook/connect-client';
import { quietly } from '../client-hook/quietly';
import { captureStack, type StackHolder } from '../client-hook/stacks';

type Execute = Client['executeRequestOperation'];

/**
 * The client is still being constructed. It is connected in the next microtask, or by its first operation if that
 * comes sooner. By then its exchanges have subscribed, and if ours is among them, it is in charge.
 */
function connectOnceBuilt(client: Client, created: StackHolder): void {
  let execute = client.executeRequestOperation;
  let isWaiting = true;

  const connect = quietly(() => {
    if (!isWaiting) return;
    isWaiting = false;
    // An exchange may have wrapped the method meanwhile. Our tap then goes inside its wrapper.
    const outermost = client.executeRequestOperation;
    client.executeRequestOperation = execute;
    try {
      const connection = connectClient(client, 'detect', { created });
      Reflect.defineProperty(client, GIVE_WAY, { value: connection?.disconnect });
      execute = client.executeRequestOperation;
    } finally {
      if (outermost !== untilConnected) client.executeRequestOperation = outermost;
    }
  });

  const untilConnected = ((operation: Operation) => {
    connect();
    return execute.call(client, operation);
  }) as Execute;

  client.executeRequestOperation = untilConnected;
  queueMicrotask(connect);
}

/** In development, every urql client since core 2 assigns `subscribeToDebugTarget` to itself as it is constructed. */
export function catchClients(): void {
  const NAME = 'subscribeToDebugTarget';
  function set(this: Client, value: unknown): void {
    Reflect.defineProperty(this, NAME, { value, writable: true, enumerable: true, configurable: true });
    quietly(() => {
      const isClient =
        typeof this.executeRequestOperation === 'function' && typeof this.createRequestOperation === 'function';
      if (isClient) connectOnceBuilt(this, captureStack(set));
    })();
  }
  Reflect.defineProperty(Object.prototype, NAME, { set, configurable: true });
}
