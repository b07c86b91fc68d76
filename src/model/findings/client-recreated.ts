import type { EpochMs } from '../../protocol/events';
import { isOnServer } from '../client-labels';
import { clientKey } from '../finding-list';
import type { FindingRule, FindingTools, Watcher } from '../rule';
import { parseStack } from '../stack-frames';
import type { Client, Fix, Run } from '../types';

/** More, and faster, than saving a file can cause. */
const BURST = { clients: 10, withinMs: 2000 };
/** StrictMode renders twice, and a hot reload renders again, so it takes more than that. */
const MIN_CLIENTS_IN_RENDER = 8;
const MAX_SITES = 200;

interface Site {
  count: number;
  recent: EpochMs[];
  isReported: boolean;
  /** React made it while rendering, and a query on it suspends. */
  suspends?: boolean;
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
    const why = site.suspends
      ? ' React throws away a component that suspends before it has mounted, with all that it had memoised.'
      : '';
    const finding = report(clientKey(client), message + why, runs);
    Object.assign(finding, { stack: client.stack, variant: site.suspends ? 'suspense' : undefined });
  };

  return {
    onClient(client, { at, stack = '' }) {
      if (isOnServer(client.info)) return;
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
      const isFromRender = /renderWithHooks|mount(Memo|State)/.test(run.operation.client.stack ?? '');
      if (site && isFromRender && run.context?.includes('"suspense":true')) site.suspends = true;
      if (site?.isReported) reportSite(run.operation.client, site, [run]);
    },
  };
}

const SUSPENSE_FIX: Fix = {
  text: 'Put a Suspense boundary below the Provider, so that the component that makes the client can mount.',
  code: `const [client] = useState(() => new Client({ url, exchanges, suspense: true }));
return (
  <Provider value={client}>
    <Suspense fallback="Loading…">{children}</Suspense>
  </Provider>
);`,
};

export const clientRecreated: FindingRule = {
  type: 'client-recreated',
  title: 'Client created again and again',
  fix: 'Create the client once, at the top level of a module, and not in a component or for each call.',
  example: 'export const client = new Client({ url, exchanges });',
  fixFor: ({ guide, variant }) => (variant === 'suspense' ? SUSPENSE_FIX : { text: guide.fix, code: guide.example }),
  watch,
};
