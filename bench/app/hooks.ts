import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import { devtoolsExchange } from 'urql-lens';
import { withDevtools } from 'urql-lens/graphcache';
import { floorExchange, floorWithOurStack } from './floor.ts';
import type { Parts } from './loads.ts';

export const HOOKS = {
  none: async () => ({ hook: [], graphcache }),
  floor: async () => ({ hook: [floorExchange()], graphcache }),
  floorWithOurStack: async () => ({ hook: [floorWithOurStack()], graphcache }),
  lens: async () => ({ hook: [devtoolsExchange], graphcache }),
  withDevtools: async () => ({ hook: [devtoolsExchange], graphcache: () => withDevtools(graphcache)({}) }),
  // It starts to post as soon as it is imported.
  legacy: async () => ({ hook: [(await import('@urql/devtools')).devtoolsExchange], graphcache }),
} satisfies Record<string, () => Promise<Parts>>;

export type HookName = keyof typeof HOOKS;
