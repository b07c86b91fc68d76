import type { Client, Exchange, ExchangeInput, ExchangeIO } from '@urql/core';
import { attachClient, connectExchange } from './connect-client';
import type { ClientOptions } from './options';
import { createOverrides } from './overrides';
import { quietly } from './quietly';

/** The hook itself. An app that never names it in a production build does not ship it. */
export interface ProductionHook {
  /** @internal */
  exchange(input: ExchangeInput, options: ClientOptions): ExchangeIO;
  /** @internal */
  attach(client: Client, options: ClientOptions): () => void;
}

export interface DevtoolsOptions extends ClientOptions {
  /** Pass `keepInProduction` to record in production builds too. */
  production?: ProductionHook;
}

export const keepInProduction: ProductionHook = {
  exchange({ client, forward }, options) {
    let exchange = forward;
    quietly(() => {
      exchange = connectExchange(client, forward, options, createOverrides);
    })();
    return exchange;
  },
  attach: attachClient,
};

function hookFor({ production }: DevtoolsOptions): Partial<ProductionHook> | undefined {
  // Bundlers replace this expression even where there is no `process`, so it cannot be guarded by `typeof`.
  try {
    if (process.env.NODE_ENV !== 'production') {
      if (production && !production.exchange) {
        console.warn('urql-lens: `production` takes `keepInProduction`, imported from urql-lens. Ignored.');
      }
      return keepInProduction;
    }
  } catch {
    // With no `process` and no bundler, nothing says that this is development.
  }
  return production;
}

/** Like `devtoolsExchange`, with options. */
export function createDevtoolsExchange(options: DevtoolsOptions = {}): Exchange {
  return function devtoolsExchange(input) {
    return hookFor(options)?.exchange?.(input, options) ?? input.forward;
  };
}

/** Shows a client in the urql panel. Put it first in `exchanges`. */
export const devtoolsExchange: Exchange = /* @__PURE__ */ createDevtoolsExchange();

/** Shows a client in the urql panel without adding an exchange. Returns a function that stops doing so. */
export function attachDevtools(client: Client, options: DevtoolsOptions = {}): () => void {
  return hookFor(options)?.attach?.(client, options) ?? (() => {});
}
