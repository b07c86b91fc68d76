import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserContext, Frame, Page } from '@playwright/test';
import type { EpochMs } from '../protocol/events';
import { randomId } from '../protocol/messages';
import type { Recording } from '../recording/file-format';
import { Journal } from './journal';
import { BINDING, LEFT_BEHIND, type PageSettings, type Parcel, RELAY, type Relay } from './parcels';

/** The text of page-script.ts, which the package's build puts here. */
declare const PAGE_SCRIPT: string;

/** A frame that is in an endless loop, or behind a dialog, never answers. */
const PATIENCE_MS = 5000;
const SEARCH_INTERVAL_MS = 100;

const TOO_LATE = Symbol();

async function inTime<Value>(work: Promise<Value>): Promise<Value | typeof TOO_LATE> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const deadline = new Promise<typeof TOO_LATE>((resolve) => {
    timer = setTimeout(resolve, PATIENCE_MS, TOO_LATE);
  });
  return Promise.race([work, deadline]).finally(() => clearTimeout(timer));
}

/** Records the urql clients of every frame of some browser contexts. */
export class BrowserRecorder {
  private readonly id = randomId();
  private readonly journal = new Journal(this.id);
  private readonly watched = new Map<BrowserContext, Promise<void>>();
  private readonly documentIn = new Map<Frame, string>();
  /** Documents with clients that have gone since the last catching up, and may have left something behind. */
  private readonly gone = new Map<string, BrowserContext>();
  private now: EpochMs = 0;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly shouldDetect: boolean) {}

  /** What has been heard so far. `catchUp` hears the rest. */
  get recording(): Recording {
    if (this.journal.problem) throw new Error(this.journal.problem);
    // The model writes to events as it folds them.
    const events = this.journal.events.map((event) => ({ ...event }));
    return { events, savedAt: Math.max(this.now, events.at(-1)?.at ?? 0) || Date.now() };
  }

  watch(context: BrowserContext): Promise<void> {
    const started = this.watched.get(context) ?? this.start(context);
    this.watched.set(context, started);
    return started;
  }

  /** Takes in all that has happened up to this call. Resolves to whether every frame with a client answered. */
  catchUp(): Promise<boolean> {
    const caughtUp = this.turn.then(async () => {
      const answers = await Promise.all([...this.documentIn].map(([frame, id]) => this.collect(frame, id)));
      await this.hearOut();
      return answers.every(Boolean);
    });
    this.turn = caughtUp;
    return caughtUp;
  }

  private async start(context: BrowserContext): Promise<void> {
    await context.exposeBinding(BINDING, ({ frame }, parcels: Parcel[], sender: string) =>
      this.receive(frame, sender, parcels),
    );
    const settings: PageSettings = { recordingId: this.id, shouldDetect: this.shouldDetect };
    const script = `((lensSettings) => {\n${PAGE_SCRIPT}\n})(${JSON.stringify(settings)})`;
    await context.addInitScript(script);
    const follow = (page: Page): void => {
      page.on('framedetached', (frame) => this.leave(frame));
      page.on('close', () => this.leaveClosedFrames());
    };
    context.on('page', follow);
    for (const page of context.pages()) follow(page);
    // A context that closes ends its pages at once.
    context.on('close', () => {
      this.leaveClosedFrames();
      for (const [document, owner] of this.gone) if (owner === context) this.gone.delete(document);
    });
    // A page that was open already has its history in its log, if the app has our exchange.
    const frames = context.pages().flatMap((page) => page.frames());
    await Promise.all(frames.map((frame) => inTime(frame.evaluate(script).catch(() => {}))));
  }

  private receive(frame: Frame, sender: string, parcels: Parcel[]): void {
    const shown = parcels.find((parcel) => parcel.document === sender && parcel.type === 'shown');
    if (shown?.type === 'shown' && this.documentIn.get(frame) !== sender) {
      this.leave(frame);
      this.documentIn.set(frame, sender);
      if (shown.isTop && this.journal.events.length && shown.url !== 'about:blank')
        this.journal.markNavigation(shown.url, shown.at);
    }
    for (const parcel of parcels) this.journal.receive(parcel);
  }

  private leave(frame: Frame): void {
    const document = this.documentIn.get(frame);
    if (document === undefined) return;
    this.documentIn.delete(frame);
    this.journal.close(document);
    if (this.journal.hasClients(document)) this.gone.set(document, frame.page().context());
  }

  private leaveClosedFrames(): void {
    for (const frame of this.documentIn.keys()) if (frame.isDetached() || frame.page().isClosed()) this.leave(frame);
  }

  private async collect(frame: Frame, document: string): Promise<boolean> {
    const asked = frame.evaluate((name) => (Reflect.get(window, name) as Relay | undefined)?.collect(), RELAY);
    // It fails if the frame navigates or closes meanwhile, and then the document sends its last events by itself.
    const answer = await inTime(asked.catch(() => undefined));
    if (answer === TOO_LATE) return !this.journal.hasClients(document);
    if (answer) {
      this.now = answer.now;
      this.receive(frame, answer.document, answer.parcels);
    }
    this.leaveClosedFrames();
    return true;
  }

  /** A page's `pagehide` can run well after its successor has loaded, and a busy browser may end it unfinished. */
  private async hearOut(): Promise<void> {
    const gone = [...this.gone];
    this.gone.clear();
    const deadline = Date.now() + PATIENCE_MS;
    const stillOwing = () => gone.filter(([document]) => this.journal.owesLastWord(document));
    for (let owing = gone; owing.length && Date.now() < deadline; owing = stillOwing()) {
      if (owing !== gone) await sleep(SEARCH_INTERVAL_MS);
      for (const context of new Set(owing.map(([, context]) => context))) await this.searchStorage(context);
    }
    for (const [document] of stillOwing()) this.journal.markCutOff(document);
  }

  /** Finds what documents left behind at origins that the test has not come back to. */
  private async searchStorage(context: BrowserContext): Promise<void> {
    const state = await inTime(context.storageState().catch(() => undefined));
    if (!state || state === TOO_LATE) return;
    for (const { name, value } of state.origins.flatMap(({ localStorage }) => localStorage)) {
      if (name.startsWith(LEFT_BEHIND + this.id)) for (const parcel of JSON.parse(value)) this.journal.receive(parcel);
    }
  }
}
