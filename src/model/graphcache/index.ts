import type { FindingRule, NoteRule } from '../rule';
import { graphcacheConsequences } from './consequences';
import { STORE_FAULTS } from './faults';
import { missingKey } from './missing-key';
import { optIn } from './opt-in';
import { keepStoreLog } from './store-log';
import { storeNotes } from './store-notes';
import { graphcacheWarning } from './warnings';

export const GRAPHCACHE_FINDINGS: FindingRule[] = [missingKey, ...STORE_FAULTS, graphcacheWarning];

export const GRAPHCACHE_NOTES: NoteRule[] = [keepStoreLog, storeNotes, graphcacheConsequences, optIn];
