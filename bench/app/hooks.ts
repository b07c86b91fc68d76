import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import { devtoolsExchange } from 'urql-lens';
import { withDevtools } from 'urql-lens/graphcache';
import { floorExchange, floorWithOurStack, type Stopwatch } from './floor.ts';
import type { Parts } from './loads.ts';

export const HOOKS = {
  none: async () => ({ hook: [], graphcache }),
  floor: async (stopwatch) => ({ hook: [floorExchange(stopwatch)], graphcache }),
  floorWithOurStack: async (stopwatch) => ({ hook: [floorWithOurStack(stopwatch)], graphcache }),
  lens: async () => ({ hook: [devtoolsExchange], graphcache }),
  withDevtools: async () => ({ hook: [devtoolsExchange], graphcache: () => withDevtools(graphcache)({}) }),
  // It starts to post as soon as it is imported.
  legacy: async () => ({ hook: [(await import('@urql/devtools')).devtoolsExchange], graphcache }),
} satisfies Record<string, (stopwatch: Stopwatch) => Promise<Parts>>;

export type HookName = keyof typeof HOOKS;
