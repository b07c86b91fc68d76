import puppeteer, { type Browser, type Frame, type KeyInput, type Page, type Target } from 'puppeteer-core';
import { findBrowser } from '../find-browser.ts';
import { until } from '../until.ts';
import type { BrowserDriver, DevtoolsDriver, Input, LaunchOptions, Point } from './driver.ts';
import { callSource, readResult } from './source.ts';

// These run in the DevTools window and use its internals. They are text so that no compiler rewrites their imports.
const UI = `(await import('devtools://devtools/bundled/ui/legacy/legacy.js'))`;

const SELECT_TOOL = `async (origin, tool, undock) => {
  // The devtools page's frame shows that the app has booted. Asking for the view sooner would construct it.
  if (!document.querySelector('iframe[src^="' + origin + '"]')) return { lacks: "the extension's devtools page" };
  if (undock) ${UI}.DockController.DockController.instance().setDockSide('undocked');
  const view = ${UI}.InspectorView.InspectorView.instance();
  const id = tool === 'panel' ? view.tabbedPane.tabIds().find((id) => id.startsWith(origin)) : tool;
  if (!id) return { lacks: 'its tab, among ' + view.tabbedPane.tabIds() };
  await view.showPanel(id);
  return { url: (await view.panel(id)).element.querySelector('iframe')?.src, lacks: 'its frame' };
}`;

const SET_THEME = `async (theme) => {
  const { Settings } = await import('devtools://devtools/bundled/core/common/common.js');
  Settings.Settings.instance().moduleSetting('ui-theme').set(theme === 'dark' ? 'dark' : 'default');
}`;

/** Parts of the browser's own window that are web pages. Each new window would load them, for a second of CPU time. */
const UNSEEN_FEATURES = ['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup', 'PreloadTopChromeWebUI', 'InitialWebUI'];

export function launchChromium(headless: boolean): Promise<Browser> {
  return puppeteer.launch({
    executablePath: findBrowser('chrome'),
    headless,
    // Branded Chrome ignores --load-extension; installExtension() needs these two.
    pipe: true,
    enableExtensions: true,
    defaultViewport: null,
    // Puppeteer would otherwise follow each of the hundreds of files that DevTools loads.
    networkEnabled: false,
    issuesEnabled: false,
    args: [
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
      '--disable-component-update',
      '--disable-quic',
      '--window-size=1400,900',
      ...(headless ? [`--disable-features=${UNSEEN_FEATURES}`] : []),
    ],
  });
}

/** Puppeteer keeps it private. */
const targetIdOf = (page: Page): string => (page.target() as unknown as { _targetId: string })._targetId;

export async function launchChrome({ extensionDir, downloadDir, headless }: LaunchOptions): Promise<BrowserDriver> {
  const browser = await launchChromium(headless);
  try {
    const origin = `chrome-extension://${await browser.installExtension(extensionDir)}`;
    const session = await browser.target().createCDPSession();
    if (headless) await session.send('Browser.setDownloadBehavior', { behavior: 'allow', downloadPath: downloadDir });
    const isBackground = (target: Target): boolean =>
      target.type() === 'service_worker' && target.url().startsWith(origin);

    return {
      browser,
      async openDevtools(page) {
        // DevTools starts on Elements unless it is told otherwise, and the console loads faster.
        await session.send('Target.openDevTools', { targetId: targetIdOf(page), panelId: 'console' });
        return openDevtools(page, origin, headless);
      },
      async clearStorage() {
        const page = await browser.newPage();
        await page.goto(`${origin}/manifest.json`);
        await page.evaluate('chrome.storage.local.clear()');
        await page.close();
      },
      async stopBackground() {
        const worker = await browser.targets().find(isBackground)?.worker();
        // Puppeteer stops the worker and then detaches from it, which fails if the worker was quicker.
        await worker?.close().catch((error: Error) => {
          if (!error.message.includes('(Target.detachFromTarget): No session')) throw error;
        });
      },
      async reloadExtension() {
        await browser.installExtension(extensionDir);
      },
    };
  } catch (error) {
    await browser.close();
    throw error;
  }
}

async function openDevtools(page: Page, origin: string, headless: boolean): Promise<DevtoolsDriver> {
  const devtools = await page.openDevTools();
  const inDevtools = async <T>(fn: string, ...args: unknown[]): Promise<T> =>
    readResult((await devtools.evaluate(callSource(fn, args))) as string);
  const select = (tool: string): Promise<{ url?: string; lacks: string }> =>
    inDevtools(SELECT_TOOL, origin, tool, headless);

  let lacks = '';
  const url = await until(async () => {
    const selected = await select('panel');
    lacks = selected.lacks;
    return selected.url;
  }, 'the extension to add its panel').catch((error: Error) => {
    throw new Error(`${error.message}. ${devtools.url().split('?')[0]} lacks ${lacks}.`);
  });
  const panel = await until(() => devtools.frames().find((frame) => frame.url() === url), "the panel's frame");

  return {
    evaluate: async (expression) => (await panel.evaluate(expression)) as string,
    async input(steps) {
      const offset = await offsetOf(panel);
      for (const step of steps) await send(devtools, step, offset);
    },
    async setFiles(selector, paths) {
      const input = await (await panel.$(selector))?.toElement('input');
      if (!input) throw new Error(`Nothing matches ${selector}`);
      await input.uploadFile(...paths);
    },
    async resizeBy(change) {
      const { width, height } = await devtools.evaluate(() => ({ width: innerWidth, height: innerHeight }));
      await devtools.setViewport({ width: width + change.width, height: height + change.height });
    },
    setTheme: (theme) => inDevtools(SET_THEME, theme),
    select: async (tool) => void (await select(tool)),
    screenshot: () => devtools.screenshot({ captureBeyondViewport: false }),
    close: () => devtools.close(),
  };
}

async function offsetOf(frame: Frame): Promise<Point> {
  const element = await frame.frameElement();
  const box = await element?.boundingBox();
  await element?.dispose();
  if (!box) throw new Error('The panel is not showing.');
  return box;
}

async function send({ mouse, keyboard }: Page, step: Input, offset: Point): Promise<void> {
  if ('x' in step) await mouse.move(offset.x + step.x, offset.y + step.y);
  switch (step.type) {
    case 'down':
    case 'up':
      return mouse[step.type]({ button: step.button, clickCount: step.clickCount });
    case 'wheel':
      return mouse.wheel({ deltaX: step.deltaX, deltaY: step.deltaY });
    case 'keyDown':
      return isOnKeyboard(step.key) ? keyboard.down(step.key as KeyInput) : keyboard.sendCharacter(step.key);
    case 'keyUp':
      if (isOnKeyboard(step.key)) await keyboard.up(step.key as KeyInput);
  }
}

/** Puppeteer knows only the keys of a US keyboard. */
const isOnKeyboard = (key: string): boolean => /^[ -~]+$/.test(key);
