import { GRAPHCACHE_FINDINGS } from '../graphcache';
import type { FindingRule } from '../rule';
import { changedInPlace } from './changed-in-place';
import { clientRecreated } from './client-recreated';
import { emptyList } from './empty-list';
import { exchangeOrder } from './exchange-order';
import { fanOut } from './fan-out';
import { ignoredOption } from './ignored-option';
import { nothingInvalidated } from './nothing-invalidated';
import { refetchLoop } from './refetch-loop';
import { renderLoop } from './render-loop';
import { stuck } from './stuck';
import { unhandled } from './unhandled';

export const FINDING_RULES: FindingRule[] = [
  refetchLoop,
  renderLoop,
  clientRecreated,
  emptyList,
  nothingInvalidated,
  stuck,
  exchangeOrder,
  unhandled,
  fanOut,
  ignoredOption,
  changedInPlace,
  ...GRAPHCACHE_FINDINGS,
];
