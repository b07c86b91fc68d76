import { GRAPHCACHE_NOTES } from '../graphcache';
import type { NoteRule } from '../rule';
import { serverRender } from '../server/server-render';
import { alteredResults } from './altered-results';
import { consequences } from './consequences';
import { exceptions } from './exceptions';
import { heldResults } from './held-results';
import { joins } from './joins';
import { leftAlone } from './left-alone';
import { misses } from './misses';
import { options } from './options';
import { policies } from './policies';
import { recordingGaps } from './recording-gaps';
import { replacedOptions } from './replaced-options';
import { resends } from './resends';
import { storedData } from './stored-data';
import { variableMoves } from './variable-moves';
import { withheld } from './withheld';

/** A run's notes come in this order, so the most useful stand first. */
export const NOTE_RULES: NoteRule[] = [
  consequences,
  options,
  variableMoves,
  policies,
  ...GRAPHCACHE_NOTES,
  exceptions,
  withheld,
  heldResults,
  resends,
  replacedOptions,
  alteredResults,
  leftAlone,
  serverRender,
  misses,
  storedData,
  joins,
  recordingGaps,
];
