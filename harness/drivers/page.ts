import type { KeyInput, Page } from 'puppeteer-core';
import type { DevtoolsDriver, Input } from './driver.ts';

async function send({ mouse, keyboard }: Page, step: Input): Promise<void> {
  if ('x' in step) await mouse.move(step.x, step.y);
  if (step.type === 'down' || step.type === 'up')
    await mouse[step.type]({ button: step.button, clickCount: step.clickCount });
  else if (step.type === 'wheel') await mouse.wheel({ deltaX: step.deltaX, deltaY: step.deltaY });
  else if (step.type === 'keyDown') await keyboard.down(step.key as KeyInput);
  else if (step.type === 'keyUp') await keyboard.up(step.key as KeyInput);
}

/** Drives a panel that is a page of its own, as the viewer's is, in either browser. Only Chromium changes its theme. */
export const pageDriver = (page: Page): DevtoolsDriver => ({
  evaluate: async (expression) => (await page.evaluate(expression)) as string,
  async input(steps) {
    for (const step of steps) await send(page, step);
  },
  async setFiles(selector, paths) {
    const input = await (await page.$(selector))?.toElement('input');
    if (!input) throw new Error(`Nothing matches ${selector}`);
    await input.uploadFile(...paths);
  },
  async resizeBy(change) {
    const { width, height } = await page.evaluate(() => ({ width: innerWidth, height: innerHeight }));
    await page.setViewport({ width: width + change.width, height: height + change.height });
  },
  setTheme: (value) => page.emulateMediaFeatures([{ name: 'prefers-color-scheme', value }]),
  select: () => Promise.reject(new Error('A page has no other tool to switch to.')),
  screenshot: () => page.screenshot(),
  close: () => page.close(),
});
