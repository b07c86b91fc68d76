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

/** From a panel to the background, which answers with every origin on which detection is on. */
export interface DetectionRequest {
  type: 'detection';
  change?: { origin: string; isOn: boolean };
}

/** The origin of an address, if detection can be turned on there. A `*` would be a wildcard in a match pattern. */
export const webOriginOf = (url: unknown): string | undefined =>
  typeof url === 'string' && /^https?:\/\/[^/*]+(\/|$)/.test(url) && URL.canParse(url)
    ? new URL(url).origin
    : undefined;
