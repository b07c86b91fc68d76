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
  let link = shared.links.get(url);
  if (!link) {
    const app = describeApp();
    const name = String(options?.name || app.name);
    link = { users: 0, ...openLink(url, { ...app, name, protocol: PROTOCOL_VERSION, secret: shared.secret }) };
    shared.links.set(url, link);
    for (const hub of shared.hubs) link.add(hub);
  }
  link.users++;
  return () => {
    if (link && --link.users === 0) {
      shared.links.delete(url);
      link.close();
    }
    link = undefined;
  };
}
