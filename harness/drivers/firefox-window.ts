// These functions run in Firefox's own window (browser.xhtml), so each must stand alone. They use its internals.
import type { Size, Theme } from './driver.ts';

// biome-ignore lint/suspicious/noExplicitAny: Firefox publishes no types for its internals.
type Internal = any;
declare const BrowsingContext: Internal;
declare const ChromeUtils: Internal;
declare const Services: Internal;
declare const WebExtensionPolicy: Internal;
/** What `prepare` leaves on the window for the others. */
declare const lens: {
  devtools: Internal;
  tab(tabId: string): Internal;
  toolbox(tabId: string): Internal;
  actor(panelId: number): Internal;
  inputStates: Map<number, Internal>;
};

export function prepare(): void {
  const load = (path: string): Internal => ChromeUtils.importESModule(`chrome://remote/content/${path}.sys.mjs`);
  const loader = ChromeUtils.importESModule('resource://devtools/shared/loader/Loader.sys.mjs');
  const devtools = loader.require('devtools/client/framework/devtools').gDevTools;
  const { NavigableManager } = load('shared/NavigableManager');
  // BiDi cannot address the panel, which is not a tab, so borrow Marionette's window actor.
  const session = load('components/RemoteAgent').RemoteAgent.webDriverBiDi.session;
  load('marionette/actors/MarionetteCommandsParent').registerCommandsActor(session.id);

  const tab = (tabId: string): Internal => {
    const context = NavigableManager.getBrowsingContextById(tabId);
    return context.topChromeWindow.gBrowser.getTabForBrowser(context.embedderElement);
  };
  const helpers: typeof lens = {
    devtools,
    tab,
    toolbox: (tabId) => devtools.getToolboxForTab(tab(tabId)),
    actor: (panelId) => BrowsingContext.get(panelId).currentWindowGlobal.getActor('MarionetteCommands'),
    inputStates: new Map(),
  };
  Object.assign(window, { lens: helpers });
}

/** Opens the toolbox and selects the panel. Gives the id of the panel's browsing context once it has loaded. */
export async function showPanel(tabId: string, extensionId: string, hostType: string): Promise<number | undefined> {
  const toolbox =
    lens.toolbox(tabId) ?? (await lens.devtools.showToolboxForTab(lens.tab(tabId), { toolId: 'webconsole', hostType }));
  const tool = toolbox.getAdditionalTools().find((tool: Internal) => tool.extensionId === extensionId);
  if (!tool) return;
  await toolbox.selectTool(tool.id);
  const frame = toolbox.doc.getElementById(`toolbox-panel-iframe-${tool.id}`);
  const panel = frame.contentDocument.getElementById('webext-panels-browser');
  if (panel?.currentURI?.scheme !== 'moz-extension' || panel.webProgress.isLoadingDocument) return;
  return panel.browsingContext.id;
}

export async function showConsole(tabId: string): Promise<void> {
  await lens.toolbox(tabId).selectTool('webconsole');
}

export async function closeToolbox(tabId: string): Promise<void> {
  await lens.toolbox(tabId)?.destroy();
}

export function evaluate(panelId: number, expression: string): Promise<string> {
  return lens.actor(panelId).executeScript(`return ${expression}`, [], { timeout: 180_000 });
}

/** Performs WebDriver actions, each in turn, as trusted events in the panel. */
export async function perform(panelId: number, sources: object[]): Promise<void> {
  const { actions } = ChromeUtils.importESModule('chrome://remote/content/shared/webdriver/Actions.sys.mjs');
  const actor = lens.actor(panelId);
  const context = BrowsingContext.get(panelId);
  const state = lens.inputStates.get(panelId) ?? new actions.State();
  lens.inputStates.set(panelId, state);
  const options = {
    context,
    isElementOrigin: () => false,
    assertInViewPort: (point: number[]) => actor.assertInViewPort(point),
    toBrowserWindowCoordinates: (point: number[]) => point,
    dispatchEvent: (name: string, _context: unknown, details: object) => actor.dispatchEvent(name, details),
  };
  if (Services.focus.focusedElement !== context.embedderElement) {
    context.topChromeWindow.focus();
    context.embedderElement.focus();
  }
  for (const source of sources) await (await actions.Chain.fromJSON(state, [source], options)).dispatch(state, options);
  await actor.finalizeAction();
}

export async function setFiles(panelId: number, selector: string, paths: string[]): Promise<void> {
  const actor = lens.actor(panelId);
  const input = await actor.findElement('css selector', selector, {});
  await actor.sendKeysToElement(input, paths.join('\n'), { toJSON: () => ({ 'moz:webdriverClick': true }) });
}

export function resizeBy(tabId: string, { width, height }: Size): void {
  const { topWindow, win } = lens.toolbox(tabId);
  // Sizing the frame, not its window, escapes the window's minimum size and the screen's.
  Object.assign(win.browsingContext.embedderElement.style, {
    minWidth: `${win.innerWidth + width}px`,
    maxWidth: `${win.innerWidth + width}px`,
    minHeight: `${win.innerHeight + height}px`,
    maxHeight: `${win.innerHeight + height}px`,
  });
  topWindow.resizeBy(Math.max(0, width), Math.max(0, height));
}

export function setTheme(theme: Theme): void {
  Services.prefs.setCharPref('devtools.theme', theme);
}

/** A PNG of the toolbox, in base64. */
export async function screenshot(tabId: string): Promise<string> {
  const { win } = lens.toolbox(tabId);
  const area = new DOMRect(0, 0, win.innerWidth, win.innerHeight);
  const bitmap = await win.browsingContext.currentWindowGlobal.drawSnapshot(area, 1, 'white');
  const canvas = Object.assign(document.createElement('canvas'), { width: bitmap.width, height: bitmap.height });
  canvas.getContext('2d')?.drawImage(bitmap, 0, 0);
  return canvas.toDataURL().replace(/^.*,/, '');
}

export async function clearStorage(extensionId: string): Promise<void> {
  const { ExtensionStorageIDB } = ChromeUtils.importESModule('resource://gre/modules/ExtensionStorageIDB.sys.mjs');
  const { extension } = WebExtensionPolicy.getByID(extensionId);
  const storage = await ExtensionStorageIDB.open(ExtensionStorageIDB.getStoragePrincipal(extension), false);
  await storage.clear();
  storage.close();
}

export async function stopBackground(extensionId: string): Promise<void> {
  await WebExtensionPolicy.getByID(extensionId).extension.terminateBackground({
    disableResetIdleForTest: true,
    ignoreDevToolsAttached: true,
  });
}

export async function reloadExtension(extensionId: string): Promise<void> {
  const { AddonManager } = ChromeUtils.importESModule('resource://gre/modules/AddonManager.sys.mjs');
  await (await AddonManager.getAddonByID(extensionId)).reload();
}
