import { chosenBrowsers } from '../harness/browser.ts';
import { build } from '../harness/targets.ts';

export async function setup(): Promise<void> {
  if (!process.env.LENS_NO_BUILD) await build([...chosenBrowsers(), 'demo', 'fixtures', 'package']);
}
