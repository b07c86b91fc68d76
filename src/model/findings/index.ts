import { GRAPHCACHE_FINDINGS } from '../graphcache';
import type { FindingRule } from '../rule';
import { clientRecreated } from './client-recreated';
import { emptyList } from './empty-list';
import { exchangeOrder } from './exchange-order';
import { fanOut } from './fan-out';
import { nothingInvalidated } from './nothing-invalidated';
import { refetchLoop } from './refetch-loop';
import { stuck } from './stuck';
import { unhandled } from './unhandled';

export const FINDING_RULES: FindingRule[] = [
  refetchLoop,
  clientRecreated,
  emptyList,
  nothingInvalidated,
  stuck,
  exchangeOrder,
  unhandled,
  fanOut,
  ...GRAPHCACHE_FINDINGS,
];
