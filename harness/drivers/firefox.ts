import puppeteer, { type Browser, type Page } from 'puppeteer-core';
import { findBrowser } from '../find-browser.ts';
import { until } from '../until.ts';
import type { BrowserDriver, DevtoolsDriver, Input, LaunchOptions } from './driver.ts';
import * as own from './firefox-window.ts';
import { callSource, readResult } from './source.ts';

const PREFS = {
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'toolkit.telemetry.enabled': false,
  'app.normandy.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'dom.push.connection.enabled': false,
  'devtools.toolbox.footer.height': 450,
};

const EXACT_CLOCK = { 'privacy.reduceTimerPrecision': false, 'privacy.reduceTimerPrecision.unconditional': false };

const testPrefs = (downloadDir: string): Record<string, unknown> => ({
  // Only loopback hosts resolve.
  'network.dns.disabled': true,
  'network.proxy.type': 0,
  'browser.download.folderList': 2,
  'browser.download.dir': downloadDir,
  'browser.download.alwaysOpenPanel': false,
  // Input goes straight to the panel, not by way of the window's hit testing.
  'remote.events.async.mouse.enabled': false,
  'remote.events.async.wheel.enabled': false,
});

/** WebDriver's code points for keys that type no character. */
const KEY_CODES: Record<string, string> = {
  Backspace: '\uE003',
  Tab: '\uE004',
  Enter: '\uE006',
  Shift: '\uE008',
  Control: '\uE009',
  Alt: '\uE00A',
  Escape: '\uE00C',
  PageUp: '\uE00E',
  PageDown: '\uE00F',
  End: '\uE010',
  Home: '\uE011',
  ArrowLeft: '\uE012',
  ArrowUp: '\uE013',
  ArrowRight: '\uE014',
  ArrowDown: '\uE015',
  Delete: '\uE017',
  Meta: '\uE03D',
};

type InWindow = <A extends unknown[], R>(fn: (...args: A) => R, ...args: A) => Promise<Awaited<R>>;

type Evaluated =
  { type: 'success'; result: { value: string } } | { type: 'exception'; exceptionDetails: { text: string } };

/** Puppeteer keeps its BiDi connection and ids private. */
interface BidiBrowser {
  connection: { send<T>(method: string, params: object): Promise<{ result: T }> };
}
const tabIdOf = (page: Page): string => (page.mainFrame() as unknown as { _id: string })._id;

export async function launchFirefox({
  extensionDir,
  downloadDir,
  headless,
  isForTiming,
}: LaunchOptions): Promise<BrowserDriver> {
  const browser = await puppeteer.launch({
    browser: 'firefox',
    executablePath: findBrowser('firefox'),
    headless,
    defaultViewport: null,
    args: ['--remote-allow-system-access', '--width=1400', '--height=900'],
    // Release builds ignore services.settings.server without this variable.
    env: headless ? { ...process.env, MOZ_DISABLE_NONLOCAL_CONNECTIONS: '1' } : process.env,
    extraPrefsFirefox: { ...PREFS, ...(headless && testPrefs(downloadDir)), ...(isForTiming && EXACT_CLOCK) },
  });
  try {
    const inWindow = await connectToWindow(browser);
    await inWindow(own.prepare);
    const extensionId = await browser.installExtension(extensionDir);
    return {
      browser,
      // In its own window, a toolbox stays visible while another tab is in front.
      openDevtools: (page) => openDevtools(inWindow, tabIdOf(page), extensionId, headless ? 'window' : 'bottom'),
      clearStorage: () => inWindow(own.clearStorage, extensionId),
      stopBackground: () => inWindow(own.stopBackground, extensionId),
      reloadExtension: () => inWindow(own.reloadExtension, extensionId),
    };
  } catch (error) {
    await browser.close();
    throw error;
  }
}

async function connectToWindow(browser: Browser): Promise<InWindow> {
  const { connection } = browser as unknown as BidiBrowser;
  const tree = await connection.send<{ contexts: { context: string }[] }>('browsingContext.getTree', {
    'moz:scope': 'chrome',
    maxDepth: 0,
  });
  return async <A extends unknown[], R>(fn: (...args: A) => R, ...args: A): Promise<Awaited<R>> => {
    const { result: reply } = await connection.send<Evaluated>('script.evaluate', {
      expression: callSource(fn as () => unknown, args),
      target: { context: tree.result.contexts[0]?.context },
      awaitPromise: true,
    });
    if (reply.type === 'exception') throw new Error(reply.exceptionDetails.text);
    return readResult<R>(reply.result.value);
  };
}

async function openDevtools(
  inWindow: InWindow,
  tabId: string,
  extensionId: string,
  host: string,
): Promise<DevtoolsDriver> {
  const showPanel = (): Promise<number> =>
    until(() => inWindow(own.showPanel, tabId, extensionId, host), 'the extension to add its panel');
  const panelId = await showPanel();
  return {
    evaluate: (expression) => inWindow(own.evaluate, panelId, expression),
    input: (steps) => inWindow(own.perform, panelId, toActionSources(steps)),
    setFiles: (selector, paths) => inWindow(own.setFiles, panelId, selector, paths),
    resizeBy: (change) => inWindow(own.resizeBy, tabId, change),
    setTheme: (theme) => inWindow(own.setTheme, theme),
    select: async (tool) => void (await (tool === 'panel' ? showPanel() : inWindow(own.showConsole, tabId))),
    screenshot: async () => Buffer.from(await inWindow(own.screenshot, tabId), 'base64'),
    close: () => inWindow(own.closeToolbox, tabId),
  };
}

interface ActionSource {
  type: string;
  id: string;
  actions: object[];
}

/** Steps in a row on one device share a source, or two clicks would not make a double click. */
function toActionSources(steps: Input[]): ActionSource[] {
  const sources: ActionSource[] = [];
  for (const [device, action] of steps.map(toAction)) {
    if (sources.at(-1)?.type !== device) sources.push({ type: device, id: device, actions: [] });
    sources.at(-1)?.actions.push(action);
  }
  return sources;
}

function toAction(step: Input): [device: string, action: object] {
  switch (step.type) {
    case 'move':
      return ['pointer', { ...step, type: 'pointerMove' }];
    case 'down':
    case 'up':
      return [
        'pointer',
        { type: step.type === 'down' ? 'pointerDown' : 'pointerUp', button: step.button === 'left' ? 0 : 2 },
      ];
    case 'wheel':
      return ['wheel', { ...step, type: 'scroll' }];
    default:
      return ['key', { type: step.type, value: KEY_CODES[step.key] ?? step.key }];
  }
}
