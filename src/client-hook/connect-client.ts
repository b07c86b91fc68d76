import type { Client } from '@urql/core';
import type { HookMode } from '../protocol/events';
import { storeSnapshotOf } from '../protocol/graphcache';
import { createControls } from './actions';
import { type ObserveOptions, type Observer, observeClient } from './observe-client';
import { validLimits } from './options';
import type { Overrides } from './overrides';
import { isObserved, isPage, pageHub } from './page-hub';
import { quietly } from './quietly';
import type { RunTracker } from './run-tracker';

/** Disconnects a client that the extension detected, so that the app's own options apply from then on. */
export const GIVE_WAY: unique symbol = /* @__PURE__ */ Symbol.for('urql-lens.detected');

type MaybeDetected = Client & { [GIVE_WAY]?(): void };

export interface Connection {
  observer: Observer;
  overrides?: Overrides;
  disconnect(): void;
}

/** Shows a client to the panel. Does nothing off a page, or if the client is shown already. */
export function connectClient(
  client: Client,
  mode: HookMode,
  options: ObserveOptions,
  createOverrides?: (tracker: RunTracker) => Overrides,
): Connection | undefined {
  (client as MaybeDetected)[GIVE_WAY]?.();
  if (!isPage() || isObserved(client)) return undefined;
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
