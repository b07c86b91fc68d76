// Draws the PNG icons from public/icons/icon.svg.
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { launchChromium } from '../harness/drivers/chrome.ts';
import { ROOT } from '../harness/paths.ts';
import manifest from '../manifest.json' with { type: 'json' };

const svg = await readFile(join(ROOT, 'public/icons/icon.svg'), 'utf8');
const browser = await launchChromium(true);
try {
  const page = await browser.newPage();
  await page.setContent(`<style>body { margin: 0 } svg { display: block }</style>${svg}`);
  for (const [size, file] of Object.entries(manifest.icons)) {
    await page.setViewport({ width: Number(size), height: Number(size) });
    await page.screenshot({ path: join(ROOT, 'public', file), omitBackground: true });
  }
} finally {
  await browser.close();
}
