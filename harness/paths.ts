import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const BROWSER_NAMES = ['chrome', 'firefox'] as const;
export type BrowserName = (typeof BROWSER_NAMES)[number];

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** A place in the build output. LENS_DIST moves all of it, so that two builds can run side by side. */
export function distPath(...parts: string[]): string {
  return join(resolve(ROOT, process.env.LENS_DIST || 'dist'), ...parts);
}

export function artifactPath(...parts: string[]): string {
  return join(resolve(ROOT, process.env.LENS_ARTIFACTS || 'artifacts'), ...parts);
}
