import { registry } from '../client-hook/registry';
import { PROTOCOL_VERSION, randomId } from '../protocol/messages';
import { DEFAULT_PORT, PATHS, tokenIn } from '../protocol/viewer';
import { describeApp } from './describe-app';
import type { ViewerOptions } from './index';
import { openLink } from './link';

/** React Native's `URL` cannot take an address apart. */
function socketUrlOf(url: string): string | undefined {
  const [, secure, host] = /^(?:http|ws)(s?):\/\/([\w.-]+(?::\d+)?|\[[\da-f:]+\](?::\d+)?)(?:[/?#]|$)/i.exec(url) ?? [];
  const token = tokenIn(url);
  return host && `ws${secure}://${host}${PATHS.app}${token ? `?token=${token}` : ''}`;
}

/** All calls for one viewer share one connection, since a hot reload or another copy of a module calls again. */
export function joinViewer(options: ViewerOptions | undefined): () => void {
  const given = typeof options === 'object' ? (options?.url ?? undefined) : options;
  const url = socketUrlOf(String(given ?? `http://127.0.0.1:${DEFAULT_PORT}`));
  if (!url) {
    console.warn(`urql-lens: connectViewer takes a url such as http://127.0.0.1:${DEFAULT_PORT}. Not connected.`);
    return () => {};
  }
  const shared = registry();
  shared.secret ??= randomId() + randomId() + randomId() + randomId();
  const key = url.replace('//localhost:', '//127.0.0.1:');
  let link = shared.links.get(key);
  if (!link) {
    const app = describeApp();
    const name = String(options?.name || app.name);
    const greeting = { ...app, name, protocol: PROTOCOL_VERSION, secret: shared.secret };
    link = openLink(url, greeting, () => shared.links.delete(key));
    shared.links.set(key, link);
    for (const hub of shared.hubs) link.add(hub);
  }
  return link.join();
}
