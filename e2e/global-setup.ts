import { build } from '../scripts/targets.ts';
import { chosenBrowsers } from './browser.ts';

export async function setup(): Promise<void> {
  if (!process.env.LENS_NO_BUILD) await build([...chosenBrowsers(), 'demo', 'fixtures']);
}
