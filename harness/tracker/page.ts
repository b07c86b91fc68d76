import { createRequire } from 'node:module';
import { setImmediate as nextTurn } from 'node:timers/promises';

export const TRACKER_URL = 'http://localhost/';

/** A page in jsdom for the hook to see, with the two things that jsdom lacks and a browser has. */
export class TrackerPage {
  private readonly window: Window & typeof globalThis;
  private readonly navigation = Object.assign(new EventTarget(), { currentEntry: {} });
  private event: Event | undefined;

  constructor() {
    const { JSDOM } = createRequire(import.meta.url)('jsdom');
    this.window = new JSDOM('<body></body>', { url: TRACKER_URL }).window;
    Object.defineProperties(this.window, { navigation: { value: this.navigation }, event: { get: () => this.event } });
  }

  /** Returns the function that takes the page away again. */
  install(): () => void {
    Object.assign(globalThis, { window: this.window });
    return () => Reflect.deleteProperty(globalThis, 'window');
  }

  go(path: string): void {
    this.window.history.pushState(null, '', path);
    this.navigation.dispatchEvent(new Event('currententrychange'));
  }

  /** Sends an element its usual event. As with real input, `window.event` lasts through the handler's microtasks. */
  async use(tag: 'a' | 'button' | 'input', name: string, handler: () => unknown): Promise<void> {
    const { document, Event: PageEvent } = this.window;
    const element = document.body.appendChild(document.createElement(tag));
    if (tag === 'input') element.setAttribute('aria-label', name);
    else element.textContent = name;
    if (tag === 'a') element.setAttribute('href', '#');
    const event = new PageEvent(tag === 'input' ? 'input' : 'click');
    this.event = Object.assign(event, { composedPath: () => [element] });
    handler();
    await nextTurn();
    this.event = undefined;
    element.remove();
  }
}
