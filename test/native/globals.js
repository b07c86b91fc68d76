// The globals that React Native adds to Hermes, and no others. Where React Native calls into the device, these print a
// line for the test, which answers by calling `fromDevice`.
import { AbortController, AbortSignal } from 'abort-controller/dist/abort-controller';

const handlers = new Map();
let lastId = 0;

const toDevice = (message) => global.printLine(`device ${JSON.stringify(message)}`);

function ask(message, handler) {
  handlers.set(++lastId, handler);
  toDevice({ ...message, id: lastId });
  return lastId;
}

const immediates = [];
global.fromDevice = (message) => {
  try {
    handlers.get(message.id)?.(message);
    while (immediates.length) immediates.shift()();
  } catch (error) {
    toDevice({ type: 'log', level: 'uncaught', text: String(error?.stack ?? error) });
  }
};

global.window = global.self = global;
global.navigator = { product: 'ReactNative' };
const started = Date.now();
global.performance = { now: () => Date.now() - started };
global.setImmediate = (callback) => immediates.push(callback);
global.queueMicrotask = (callback) => void Promise.resolve().then(callback);
global.setTimeout = (callback, ms = 0, ...args) => ask({ type: 'timer', ms }, () => callback(...args));
global.setInterval = (callback, ms = 0) => ask({ type: 'timer', ms, repeats: true }, () => callback());
global.clearTimeout = global.clearInterval = (id) => void handlers.delete(id);
global.console = {};
for (const level of ['log', 'info', 'debug', 'warn', 'error'])
  global.console[level] = (...parts) => toDevice({ type: 'log', level, text: parts.join(' ') });
Object.assign(global, { AbortController, AbortSignal });

global.URLSearchParams = class URLSearchParams {
  pairs = new Map();
  set(name, value) {
    this.pairs.set(name, value);
  }
  toString() {
    return Array.from(this.pairs, (pair) => pair.map(encodeURIComponent).join('=')).join('&');
  }
};

global.XMLHttpRequest = class XMLHttpRequest {
  headers = {};
  open(method, url) {
    Object.assign(this, { method, url });
  }
  setRequestHeader(name, value) {
    this.headers[name] = value;
  }
  getAllResponseHeaders() {
    return this.responseHeaders;
  }
  abort() {
    handlers.delete(this.id);
    this.onabort?.();
  }
  send(body) {
    this.id = ask({ type: 'request', method: this.method, url: this.url, headers: this.headers, body }, (answer) => {
      Object.assign(this, answer.response);
      this.onload();
    });
  }
};

global.WebSocket = class WebSocket {
  static OPEN = 1;
  readyState = 0;
  constructor(url, protocols) {
    this.id = ask({ type: 'socket', url, protocols }, ({ event, ...fields }) => {
      this.readyState = { open: 1, message: 1, error: 3, close: 3 }[event];
      this[`on${event}`]?.(fields);
    });
  }
  send(text) {
    if (this.readyState === 0) throw new Error('INVALID_STATE_ERR');
    toDevice({ type: 'send', id: this.id, text });
  }
  close() {
    this.readyState = 2;
    toDevice({ type: 'close', id: this.id });
  }
};

// React Native's `fetch` is this library, on top of XMLHttpRequest.
require('whatwg-fetch');
