import { parseArgs } from 'node:util';
import { startDemo } from '../demo/server/start.ts';
import { runTour } from '../demo/tour.ts';
import { LensBrowser } from '../harness/browser.ts';
import { ensureBrowsers } from '../harness/find-browser.ts';
import { artifactPath, distPath } from '../harness/paths.ts';
import { command } from '../harness/processes.ts';
import { build } from '../harness/targets.ts';
import { ROW, STATUS } from '../harness/timeline-parts.ts';

const hasDisplay = (): boolean =>
  ['darwin', 'win32'].includes(process.platform) || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

await command(async () => {
  const { values } = parseArgs({ options: { firefox: { type: 'boolean' }, headless: { type: 'boolean' } } });
  const name = values.firefox ? 'firefox' : 'chrome';
  const headless = values.headless || !hasDisplay();

  await ensureBrowsers([name]);
  console.log('Building…');
  await build([name, 'demo']);
  const demo = await startDemo({ appDir: distPath('demo') });
  let browser: LensBrowser | undefined;
  try {
    browser = await LensBrowser.launch(name, { headless });
    const [startPage] = await browser.puppeteer.pages();
    const { page, openPanel } = await browser.openTab(demo.url);
    const panel = await openPanel();
    if (!headless) {
      console.log(`The demo is at ${demo.url}. Close its tab or press Ctrl-C to stop.`);
      const { puppeteer } = browser;
      await startPage?.close();
      await new Promise((closed) => {
        page.once('close', closed);
        puppeteer.once('disconnected', closed);
      });
      return;
    }

    console.log(`Touring the demo in headless ${name}:`);
    await runTour(page, ({ title }) => console.log(`  ${title}`));
    await panel.waitForText(new RegExp(`\\b${demo.requestCount()} requests`), STATUS);
    const screenshot = artifactPath(`panel-${name}.png`);
    await panel.screenshot(screenshot);

    console.log('\nThe panel shows:');
    for (const row of await panel.texts(ROW)) console.log(`  ${row.replace(/\s+/g, ' ')}`);
    console.log(`  ${await panel.text(STATUS)}`);
    console.log(`\nThe server counted ${demo.requestCount()} requests.\nScreenshot: ${screenshot}`);
  } finally {
    await browser?.close();
    await demo.close();
  }
});
