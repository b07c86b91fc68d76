import {
  type AnyVariables,
  Client,
  cacheExchange,
  type Exchange,
  fetchExchange,
  type OperationResult,
} from '@urql/core';
import { retryExchange } from '@urql/exchange-retry';
import { createRecorder } from '../../src/recording/index.ts';
import { FakeClock, seededIntegers } from './clock.ts';
import { TRACKER_URL, TrackerPage } from './page.ts';
import { createTrackerServer, ISSUES_PER_PROJECT } from './server.ts';

const VIEWER = 'query Viewer { viewer { id name } }';
const PROJECTS = 'query Projects($owner: ID!) { projects(owner: $owner) { id name } }';
const ISSUES =
  'query Issues($project: Int!, $first: Int!, $page: Int!) { issues(project: $project, first: $first, page: $page) { id title } }';
const ISSUE = 'query Issue($id: Int!) { issue(id: $id) { id title open authorId } }';
const AUTHOR = 'query Author($id: ID!) { user(id: $id) { id name } }';
const COMMENTS = 'query Comments($issue: Int!) { comments(issue: $issue) { id body } }';
const SEARCH = 'query Search($text: String!) { search(text: $text) { id title } }';
const UNREAD = 'query Unread { unread }';
const CLOSE_ISSUE = 'mutation CloseIssue($id: Int!) { closeIssue(id: $id) { id open } }';
const ADD_COMMENT =
  'mutation AddComment($issue: Int!, $body: String!) { addComment(issue: $issue, body: $body) { id body } }';

const PAGE_SIZE = 10;
const POLL_MS = 30_000;
/** One in so many requests finds the server unavailable, and is tried again. */
const FAILS_EVERY = 37;

export interface TrackerOptions {
  seed?: number;
  minutes?: number;
  /** In place of the document cache. */
  cache?: Exchange;
}

/** A person who reads, closes and searches issues, and the app that they do it in. */
class Visit {
  private readonly mounted = new Map<string, () => void>();
  private project = 1;
  private pageNumber = 1;
  private issue: number | undefined;

  constructor(
    private readonly client: Client,
    private readonly page: TrackerPage,
    private readonly clock: FakeClock,
    private readonly random: (least: number, most: number) => number,
  ) {}

  async last(ms: number): Promise<void> {
    await this.mount(VIEWER, {});
    await this.mount(PROJECTS, { owner: '0' });
    await this.mountList();
    const poll = async (): Promise<void> => {
      for (await this.clock.sleep(POLL_MS); this.clock.now < ms; await this.clock.sleep(POLL_MS)) {
        await this.client.query(UNREAD, {}, { requestPolicy: 'network-only' });
      }
    };
    void poll();
    while (this.clock.now < ms) {
      await this.clock.sleep(this.random(4000, 24_000));
      await this.act(this.random(0, 19));
    }
    await this.clock.sleep(1000);
  }

  private act(roll: number): Promise<void> {
    const { issue, page, client } = this;
    if (roll < 3) return this.turnPage();
    if (roll < 5) return this.search();
    if (roll > 11 || issue === undefined) return this.openIssue();
    if (roll < 9) {
      this.issue = undefined;
      return page.use('button', 'Close', () => client.mutation(CLOSE_ISSUE, { id: issue }).toPromise());
    }
    return page.use('button', 'Comment', () => client.mutation(ADD_COMMENT, { issue, body: 'Agreed' }).toPromise());
  }

  private turnPage(): Promise<void> {
    const project = this.random(1, 3);
    const isSame = project === this.project;
    this.project = project;
    // The longer the visit, the further it goes, so that a long recording has many operations.
    this.pageNumber = isSame ? this.random(2, Math.min(99, 3 + Math.floor(this.clock.now / 600_000))) : 1;
    return this.page.use('a', isSame ? `Page ${this.pageNumber}` : `Project ${project}`, () => {
      this.page.go(`/projects/${project}?page=${this.pageNumber}`);
      void this.mountList();
    });
  }

  private openIssue(): Promise<void> {
    const id = this.project * ISSUES_PER_PROJECT + (this.pageNumber - 1) * PAGE_SIZE + this.random(0, PAGE_SIZE - 1);
    this.issue = id;
    return this.page.use('a', `#${id}`, async () => {
      this.page.go(`/issues/${id}`);
      const { data } = await this.mount(ISSUE, { id });
      // The children are rendered once their parent has its data.
      await this.clock.sleep(4);
      void this.mount(AUTHOR, { id: data?.issue.authorId ?? '0' });
      void this.mount(COMMENTS, { issue: id });
    });
  }

  private async search(): Promise<void> {
    const word = ['crash', 'export', 'draft'][this.random(0, 2)] as string;
    for (let length = 2; length <= word.length; length++) {
      await this.page.use('input', 'Search', () => this.mount(SEARCH, { text: word.slice(0, length) }));
      await this.clock.sleep(this.random(90, 160));
    }
    await this.clock.sleep(400);
    this.mounted.get(SEARCH)?.();
  }

  private mountList(): Promise<unknown> {
    return this.mount(ISSUES, { first: PAGE_SIZE, page: this.pageNumber, project: this.project });
  }

  /** As a component does, it lets go of the query's earlier variables. Gives the first result. */
  private mount(document: string, variables: AnyVariables): Promise<OperationResult> {
    this.mounted.get(document)?.();
    return new Promise((resolve) => {
      this.mounted.set(document, this.client.query(document, variables).subscribe(resolve).unsubscribe);
    });
  }
}

/** A saved recording of a visit to an issue tracker: a real client and server, with clicks and routes, on a faked clock. */
export async function recordTracker({
  seed = 1,
  minutes = 10,
  cache = cacheExchange,
}: TrackerOptions = {}): Promise<string> {
  const [clock, page, random, serve] = [
    new FakeClock(),
    new TrackerPage(),
    seededIntegers(seed),
    createTrackerServer(),
  ];
  let requests = 0;
  const fetch = async (url: unknown, init?: RequestInit): Promise<Response> => {
    const fails = init?.method === 'GET' && ++requests % FAILS_EVERY === 0;
    const latency = clock.sleep(random(50, 190));
    const answer = async (): Promise<string> => (await serve(String(url), { ...init, signal: null })).text();
    const body = await clock.holdFor(answer());
    await latency;
    if (fails) return new Response('', { status: 503, statusText: 'Service Unavailable' });
    return new Response(body, { statusText: 'OK', headers: { 'content-type': 'application/json' } });
  };

  const restores = [clock.install(), page.install()];
  try {
    const recorder = createRecorder();
    // The retry's delay is a real timer, for which the faked clock has to wait.
    const retryIf = ({ networkError }: { networkError?: Error }): boolean => {
      if (networkError) void clock.holdFor(new Promise((resolve) => setTimeout(resolve, 20)));
      return !!networkError;
    };
    const retry = retryExchange({ initialDelayMs: 1, maxDelayMs: 1, randomDelay: false, retryIf });
    const exchanges = [recorder.exchange, cache, retry, fetchExchange];
    const client = new Client({ url: `${TRACKER_URL}graphql`, exchanges, fetch });
    await clock.runUntil(new Visit(client, page, clock, random).last(minutes * 60_000));
    return recorder.save();
  } finally {
    for (const restore of restores) restore();
  }
}
