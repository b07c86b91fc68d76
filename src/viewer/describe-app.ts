import type { Greeting } from '../protocol/viewer';

/** Read through `globalThis`, so that a bundler neither adds a stand-in for `process` nor warns of its use. */
export const nodeProcess = (): Partial<NodeJS.Process> | undefined => Reflect.get(globalThis, 'process');

const fileNameOf = (path: string | undefined): string | undefined => path?.split(/[\\/]/).pop();

/** Works out what kind of place this code runs in, and a name for it. */
export function describeApp(): Pick<Greeting, 'kind' | 'name' | 'url' | 'loadedAt'> {
  const { navigator, location, document, performance } = globalThis;
  if (navigator?.product === 'ReactNative') return { kind: 'native', name: 'React Native' };
  if (document && location) {
    const loadedAt = window.top === window ? performance?.timeOrigin : undefined;
    return { kind: 'browser', name: location.host || 'Page', url: location.href, loadedAt };
  }
  if (location && 'importScripts' in globalThis) {
    const script = location.protocol.startsWith('http') && fileNameOf(location.pathname);
    return { kind: 'worker', name: script || 'Worker', url: location.href };
  }
  const process = nodeProcess();
  // The script of a dev server is the framework's own, and its name would say little.
  const tool = /node_modules[\\/](?:\.bin[\\/]|@[^\\/]+[\\/])?([^\\/.][^\\/]*)(?!.*node_modules)/.exec(
    process?.argv?.[1] ?? '',
  )?.[1];
  const isNext = tool === 'next' || process?.env?.NEXT_RUNTIME;
  return { kind: 'server', name: isNext ? 'Next.js' : tool || fileNameOf(process?.argv?.[1]) || 'Node' };
}
