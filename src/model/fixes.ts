import type { Finding, Fix } from './types';

/** What to do about a finding, in the app's own binding and with its own names where those are known. */
export const fixOf = (finding: Finding): Fix =>
  finding.guide.fixFor?.(finding) ?? { text: finding.guide.fix, code: finding.guide.example };
