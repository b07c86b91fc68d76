/** Built beside the manifest, and registered only for the origins that the user chose. */
export const DETECT_SCRIPT = 'detect.js';

/**
 * Firefox's match patterns know no ports. There the detecting script waits for a word from this one, which runs in
 * the extension's own world and finds the chosen origins in the query of its own address.
 */
export const GATE_SCRIPT = 'detect-gate.js';
export const ASK_GATE = 'urql-lens:detect?';
export const GATE_OPEN = 'urql-lens:detect';

export const ORIGINS_KEY = 'detectedOrigins';

/** From a panel to the background, which answers with a `Detection`. */
export interface DetectionRequest {
  type: 'detection';
  tabId: number;
  change?: { origin: string; isOn: boolean };
}

export interface Detection {
  /** The tab's origin, if it is one on which detection can be turned on. */
  origin?: string;
  /** Every origin on which it is on. */
  origins: string[];
}
