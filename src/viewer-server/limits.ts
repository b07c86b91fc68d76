/** What the viewer takes. docs/viewer.md states these. */
export const LIMITS = {
  apps: 64,
  pages: 16,
  /** One for each copy of the package in a page. */
  logsPerApp: 16,
  messageBytes: 100_000_000,
  messagesPerSecond: 2000,
  /** How long an app may take to say what it is. */
  greetingMs: 10_000,
  /** Beyond either of these two, the oldest events are dropped and counted. */
  events: 200_000,
  chars: 128_000_000,
};

export type Limits = typeof LIMITS;
