import type { EpochMs } from '../../protocol/events';
import { clientKey } from '../finding-list';
import type { FindingRule, FindingTools, Watcher } from '../rule';
import { parseStack } from '../stack-frames';
import type { Client, Run } from '../types';

/** More, and faster, than saving a file can cause. */
const BURST = { clients: 10, withinMs: 2000 };
/** StrictMode renders twice, and a hot reload renders again, so it takes more than that. */
const MIN_CLIENTS_IN_RENDER = 8;
const MAX_SITES = 200;

interface Site {
  count: number;
  recent: EpochMs[];
  isReported: boolean;
}

function isInReactRender(stack: string): boolean {
  return /renderWithHooks/.test(stack) && !/(mount|update|rerender)(Memo|State|Reducer)|useMemo|useState/.test(stack);
}

function watch({ report }: FindingTools): Watcher {
  const sites = new Map<string, Site>();
  const siteOf = new WeakMap<Client, Site>();

  const reportSite = (client: Client, site: Site, runs: Run[]): void => {
    const which = client.info.name ? `The client “${client.info.name}”` : 'A client';
    const message = `${which} was created ${site.count} times from one place. Each new one starts with an empty cache.`;
    report(clientKey(client), message, runs).stack = client.stack;
  };

  return {
    onClient(client, { at, stack = '' }) {
      const frames = parseStack(stack);
      // Below the component, the frames differ between a first render and a later one.
      const render = frames.findIndex(({ name }) => /renderWithHooks/.test(name));
      const own = render < 0 ? frames : frames.slice(0, render);
      const key = [client.info.log, clientKey(client), ...own.map(({ url, line }) => `${url}:${line}`)].join(' ');
      const site = sites.get(key) ?? { count: 0, recent: [], isReported: false };
      if (sites.size >= MAX_SITES && !sites.has(key)) sites.clear();
      sites.set(key, site);
      site.count++;
      site.recent = [...site.recent, at].slice(-BURST.clients);
      const isBurst = site.recent.length === BURST.clients && at - (site.recent[0] as EpochMs) <= BURST.withinMs;
      site.isReported ||= isBurst || (site.count >= MIN_CLIENTS_IN_RENDER && isInReactRender(stack));
      siteOf.set(client, site);
      if (site.isReported) reportSite(client, site, []);
    },

    onStart(run) {
      const site = siteOf.get(run.operation.client);
      if (site?.isReported) reportSite(run.operation.client, site, [run]);
    },
  };
}

export const clientRecreated: FindingRule = {
  type: 'client-recreated',
  title: 'Client created again and again',
  fix: 'Create the client once, outside the component, or memoise it.',
  example: 'const [client] = useState(() => new Client({ url, exchanges }));',
  watch,
};
