import { GRAPHCACHE_NOTES } from '../graphcache';
import type { NoteRule } from '../rule';
import { consequences } from './consequences';
import { joins } from './joins';
import { recordingGaps } from './recording-gaps';

/** A run's notes come in this order, so the most useful stand first. */
export const NOTE_RULES: NoteRule[] = [consequences, joins, recordingGaps, ...GRAPHCACHE_NOTES];
