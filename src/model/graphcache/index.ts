import type { FindingRule, NoteRule } from '../rule';
import { missingKey } from './missing-key';
import { storeMessages } from './store-messages';

export const GRAPHCACHE_FINDINGS: FindingRule[] = [missingKey];

export const GRAPHCACHE_NOTES: NoteRule[] = [storeMessages];
