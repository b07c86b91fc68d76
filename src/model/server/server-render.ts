import { isOnServer } from '../client-labels';
import type { Note, NoteRule } from '../rule';
import { policyUsedBy } from '../run-fold';
import type { Run } from '../types';
import { noRequestReason } from '../wording/explain';
import { formatDuration } from '../wording/format';
import { code } from '../wording/quotes';
import type { Sentence } from '../wording/sentence';
import { describeContrast } from '../wording/variable-words';
import { RunsByQuery } from './runs-by-query';

/** A dev server can take this long between rendering a page and serving the scripts that hydrate it. */
const JUST_RENDERED_MS = 30_000;
/** The components of one page ask for their queries within this time of each other. */
const ONE_RENDER_MS = 250;
const MAX_FOLLOWERS = 20;

const TO_VIEWER: Note = {
  type: 'server-not-recorded',
  tone: 'aside',
  sentence: [
    'To see the server’s run too, start the viewer with ',
    code('npx urql-lens'),
    ' and add this to the server and the page',
  ],
  code: "import { connectViewer } from 'urql-lens/viewer';\nconnectViewer();",
};

const NO_MATCH: Note = {
  type: 'server-run-missing',
  tone: 'aside',
  sentence: ['The server’s run is not in this recording. The page may come from a cache, or from before the recording'],
};

const isHydrated = (run: Run): boolean => !isOnServer(run.info.client) && noRequestReason(run) === 'server-rendered';
const dataOf = (run: Run): string | undefined => run.results.at(-1)?.event.data;
const gapBetween = (server: Run, browser: Run): number => browser.start - (server.end ?? server.start);

/** A suspended render asks again and hits the cache. The run worth showing is the one that fetched. */
const fetcherOf = (run: Run): Run =>
  run.operation.runs.findLast((one) => one.start <= run.start && one.requests.length) ?? run;

/** Equal but for their types, as `1` and `"1"` are. */
const looseVariablesOf = ({ info }: Run): string => info.variables.replaceAll('"', '');

function whyNotReused(server: Run, run: Run): Sentence {
  if (server.info.key !== run.info.key) {
    const contrast = describeContrast(server, run);
    if (contrast) return [' with other variables: ', ...contrast];
    return [server.info.document === run.info.document ? ' with other variables' : ' from a document with other text'];
  }
  const policy = policyUsedBy(run);
  if (policy === 'network-only') return [', but the policy here is ', code(policy)];
  return [
    ' with the same variables, but this client did not have its result. Only ',
    code('ssrExchange'),
    ' or the framework can hand one over, and a server component’s is not handed over',
  ];
}

/** Relates a page's runs to those of the server that rendered it. Nothing travels with a result, so they are matched. */
export const serverRender: NoteRule = (runById) => {
  const onServer = new RunsByQuery(runById);
  const inBrowser = new RunsByQuery(runById);
  let hasServer = false;

  const answeredBefore = (run: Run): Run[] => onServer.before(run).filter(({ results }) => results.length);

  const sourceOf = (hydrated: Run): { server: Run; isSameData: boolean } | undefined => {
    const candidates = answeredBefore(hydrated).filter(({ info }) => info.key === hydrated.info.key);
    const same = candidates.find((server) => dataOf(server) === dataOf(hydrated));
    const server = same ?? candidates.find((one) => gapBetween(one, hydrated) <= JUST_RENDERED_MS);
    return server && { server: fetcherOf(server), isSameData: !!same };
  };

  /** The server's run that this one repeats, if this is the page's first call for the query since then. */
  const repeatedBy = (run: Run): Run | undefined => {
    if (run.info.client.source?.kind !== 'browser' || run.cause.type !== 'app' || run.isRepeat || !run.requests.length)
      return undefined;
    const recent = answeredBefore(run).filter((server) => gapBetween(server, run) <= JUST_RENDERED_MS);
    if (!recent.length) return undefined;
    const earlier = inBrowser
      .before(run)
      .filter(
        (one) =>
          one !== run && one.info.client.log === run.info.client.log && (one.results.length || one.requests.length),
      );
    const unused = recent.filter(
      (server) => !earlier.some((one) => one.start >= server.start && one.info.key === server.info.key),
    );
    const same = unused.find(({ info }) => info.key === run.info.key);
    if (same) return fetcherOf(same);
    // Other variables are no mismatch if the user chose them, or if the page has moved on since the render.
    const unanswered = unused.filter(
      (server) =>
        !run.trigger && !earlier.some((one) => one.start >= server.start && run.start - one.start > ONE_RENDER_MS),
    );
    const closest = unanswered.find((server) => looseVariablesOf(server) === looseVariablesOf(run)) ?? unanswered[0];
    return closest && fetcherOf(closest);
  };

  const hydration = (run: Run): Note => {
    const source = sourceOf(run);
    if (!source) return hasServer ? NO_MATCH : TO_VIEWER;
    const doubt = source.isSameData ? [] : [' (inferred: the query and variables match, and the data does not)'];
    return {
      type: 'hydrated',
      sentence: ['Hydrated with the result of the server’s run of ', source.server, ...doubt],
    };
  };

  const repetition = (run: Run): Note | undefined => {
    const type = 'fetched-again';
    const cause = run.cause.type === 'revalidate' ? runById(run.cause.run) : undefined;
    if (cause && isHydrated(cause) && cause.results[0]?.event.stale) {
      const sentence = [
        'Fetched again after hydration, as ',
        code('ssrExchange'),
        ' does with ',
        code('staleWhileRevalidate'),
      ];
      const source = sourceOf(cause);
      return { type, sentence, runs: source && [source.server] };
    }
    const server = repeatedBy(run);
    if (!server) return undefined;
    const gap = formatDuration(Math.max(0, gapBetween(server, run)));
    return {
      type,
      sentence: [`Fetched in the browser ${gap} after the server ran `, server, ...whyNotReused(server, run)],
    };
  };

  return {
    onStart(run) {
      const { client, kind } = run.info;
      hasServer ||= isOnServer(client);
      if (kind !== 'query') return;
      if (isOnServer(client)) onServer.add(run);
      else if (client.source?.kind === 'browser') inBrowser.add(run);
    },

    notesOf(run) {
      const note = isHydrated(run) ? hydration(run) : repetition(run);
      return note ? [note] : [];
    },

    consequencesOf(run) {
      if (!isOnServer(run.info.client)) return [];
      const followers = inBrowser.after(run, MAX_FOLLOWERS);
      return [
        { label: 'Hydrated', runs: followers.filter((one) => isHydrated(one) && sourceOf(one)?.server === run) },
        { label: 'Fetched again', runs: followers.filter((one) => repeatedBy(one) === run) },
      ].filter(({ runs }) => runs.length);
    },
  };
};
