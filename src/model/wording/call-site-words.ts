/** Why a frame of the app has no line. */
export type MappingProblem = 'changed' | 'unreadable' | 'gone';

export const MAPPING_PROBLEMS: Record<MappingProblem, string> = {
  changed: 'No line is shown: this script has changed since it was loaded, and its source map of that time is gone.',
  unreadable: 'No line is shown: this position is in compiled code, and cannot be mapped without its source map.',
  gone: 'No line is shown: this position may be in compiled code, and only the running app can give its source map.',
};

export const CALL_SITE_WORDS = {
  setUp: 'The query was set up at:',
  ranAgain: 'It ran again from:',
  noAppFrame: 'The recorded stack has no frame of the app.',
  noVueFrame: 'Vue’s scheduler started this run, as it does when a query stops being paused. No set-up was recorded.',
  openedCompiled: 'Sources does not hold this original under an address of its own, so the compiled call was opened.',
  notOpened: 'Sources does not hold this version of the file, so it was not opened.',
};
