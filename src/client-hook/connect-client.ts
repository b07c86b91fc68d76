import type { Client, ExchangeIO } from '@urql/core';
import type { HookMode } from '../protocol/events';
import { storeSnapshotOf } from '../protocol/graphcache';
import { createControls } from './actions';
import { type ObserveOptions, type Observer, observeClient } from './observe-client';
import { type ClientOptions, validLimits } from './options';
import type { Overrides } from './overrides';
import { isObserved, pageHub } from './page-hub';
import { quietly } from './quietly';
import type { RunTracker } from './run-tracker';
import { captureStack } from './stacks';
import { vacantExchange } from './vacant-exchange';

/** Disconnects a client that the extension detected, so that the app's own options apply from then on. */
export const GIVE_WAY: unique symbol = /* @__PURE__ */ Symbol.for('urql-lens.detected');

type MaybeDetected = Client & { [GIVE_WAY]?(): void };
type CreateOverrides = (tracker: RunTracker) => Overrides;

export interface Connection {
  observer: Observer;
  overrides?: Overrides;
  disconnect(): void;
}

/** Shows a client to the log's readers, unless it is shown already. */
export function connectClient(
  client: Client,
  mode: HookMode,
  options: ObserveOptions,
  createOverrides?: CreateOverrides,
): Connection | undefined {
  (client as MaybeDetected)[GIVE_WAY]?.();
  if (isObserved(client)) return undefined;
  const hub = pageHub();
  const limits = validLimits(options.limits);
  Object.assign(hub.log.limits, limits);
  const observer = observeClient(client, hub.log, mode, { ...options, limits });
  const overrides = createOverrides?.(observer.tracker);
  const unregister = hub.register(client, observer.tracker.writer.client.id, {
    ...createControls(client, observer, overrides),
    snapshot: quietly(() => {
      for (const event of storeSnapshotOf(client)) observer.tracker.debug(event as never);
    }),
  });
  let isConnected = true;
  return {
    observer,
    overrides,
    disconnect() {
      if (isConnected) unregister();
      isConnected = false;
      observer.detach();
    },
  };
}

/** A page always has a reader, in case the panel opens later. Elsewhere nothing is recorded before `connectViewer`. */
const hasReader = (): boolean => pageHub().readers.size > 0;

/** Makes our exchange, for a client that is being constructed. */
export function connectExchange(
  client: Client,
  forward: ExchangeIO,
  options: ClientOptions,
  createOverrides: CreateOverrides,
): ExchangeIO {
  const created = captureStack(connectExchange);
  const connect = (rest: ExchangeIO, starts?: ObserveOptions['starts']): ExchangeIO => {
    const connection = connectClient(client, 'exchange', { ...options, created, starts }, createOverrides);
    return connection?.overrides ? connection.observer.around(connection.overrides.around(rest)) : rest;
  };
  if (hasReader() || isObserved(client)) return connect(forward);
  const { exchange, starts, fill } = vacantExchange(client, forward);
  pageHub().whenRead(client, () => fill((rest) => connect(rest, starts)));
  return exchange;
}

/** Returns a function that detaches the client. */
export function attachClient(client: Client, options: ClientOptions): () => void {
  let disconnect: (() => void) | undefined;
  const created = captureStack(attachClient);
  const connect = (): void => {
    disconnect = connectClient(client, 'attach', { ...options, created })?.disconnect;
  };
  if (hasReader() || isObserved(client)) connect();
  else disconnect = pageHub().whenRead(client, connect);
  return () => {
    disconnect?.();
    disconnect = undefined;
  };
}
