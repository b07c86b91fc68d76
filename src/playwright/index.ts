import { writeFile } from 'node:fs/promises';
import { relative } from 'node:path';
import {
  type BrowserContext,
  test as base,
  type PlaywrightTestArgs,
  type PlaywrightTestOptions,
  type PlaywrightWorkerArgs,
  type PlaywrightWorkerOptions,
  type TestInfo,
  type TestType,
} from '@playwright/test';
import { type Analysis, analyze } from '../recording/analyze';
import type { MaskOptions } from '../recording/mask-events';
import { type SaveOptions, writeRecording } from '../recording/write-file';
import { sectionLines } from '../report/layout';
import { maskedSession } from '../report/masked-session';
import { overview } from '../report/overview';
import { fileWord, reportCommand } from '../report/report-command';
import { BrowserRecorder } from './browser-recorder';

export { expect } from '@playwright/test';

export interface LensOptions extends MaskOptions {
  /** Also records clients that lack `devtoolsExchange`, in a development build of urql. Default: true. */
  detect?: boolean;
}

/** What the urql clients in a test's pages have done. Each method takes in everything up to its call. */
export interface Lens {
  /** The runs and findings, as `analyze` of `urql-lens/recording` gives them. Credentials are masked. */
  analyze(options?: SaveOptions): Promise<Analysis>;
  /** The text of a recording's file. */
  save(options?: SaveOptions): Promise<string>;
  /** What `urql-lens report` would print. */
  report(): Promise<string>;
  /** Also records a context that the test made itself. The test's own is recorded already. */
  watch(context: BrowserContext): Promise<void>;
}

export interface LensFixtures {
  lens: Lens;
  lensOptions: LensOptions;
}

function reportOf(recorder: BrowserRecorder, options: LensOptions, name: string, file: string): string {
  const { session, maskedNames } = maskedSession(recorder.recording, options);
  return `${[...sectionLines(overview(session, { name, maskedNames, command: reportCommand(file) }))].join('\n')}\n`;
}

function createLens(recorder: BrowserRecorder, { redact = [], keep = [] }: LensOptions, title: string): Lens {
  const catchUp = async (): Promise<void> => {
    if (await recorder.catchUp()) return;
    throw new Error('urql-lens: a page with an urql client does not answer. It is busy, paused or behind a dialog.');
  };
  const save: Lens['save'] = async (options = {}) => {
    await catchUp();
    const names = { redact: [...redact, ...(options.redact ?? [])], keep: [...keep, ...(options.keep ?? [])] };
    return writeRecording(recorder.recording, { ...options, ...names });
  };
  return {
    save,
    analyze: async (options) => analyze(await save(options)),
    async report() {
      await catchUp();
      return reportOf(recorder, { redact, keep }, title, 'FILE');
    },
    async watch(context) {
      await recorder.watch(context);
      // Closing takes the pages and their storage with it, and gives no warning.
      const close = context.close.bind(context);
      context.close = (options) => recorder.catchUp().then(() => close(options));
    },
  };
}

async function attachRecording(recorder: BrowserRecorder, options: LensOptions, testInfo: TestInfo): Promise<void> {
  const attach = async (name: string, contentType: string, text: string): Promise<string> => {
    const path = testInfo.outputPath(name);
    await writeFile(path, text);
    // `testInfo.attach` would copy the file to another name than the one which the report suggests.
    testInfo.attachments.push({ name, contentType, path });
    return relative(process.cwd(), path);
  };
  const { redact, keep } = options;
  const recording = writeRecording(recorder.recording, { redact, keep });
  const file = await attach('urql-lens-recording.json', 'application/json', recording);
  await attach('urql-lens-report.txt', 'text/plain', reportOf(recorder, options, testInfo.title, fileWord(file)));
}

const hasFailed = ({ status, expectedStatus }: TestInfo): boolean => status !== expectedStatus && status !== 'skipped';

/** Playwright's `test`, with the `lens` fixture. A test that fails gets the recording and its report attached. */
export const test: TestType<
  PlaywrightTestArgs & PlaywrightTestOptions & LensFixtures,
  PlaywrightWorkerArgs & PlaywrightWorkerOptions
> = base.extend<LensFixtures & { _lensRecorder: BrowserRecorder }>({
  lensOptions: [{}, { option: true }],

  async _lensRecorder({ lensOptions }, use, testInfo) {
    const recorder = new BrowserRecorder(lensOptions.detect ?? true);
    await use(recorder);
    if (!hasFailed(testInfo)) return;
    await recorder.catchUp();
    await attachRecording(recorder, lensOptions, testInfo);
  },

  // Recording starts with the context, so it covers hooks and tests that never name `lens`, and starts no browser.
  async context({ context, _lensRecorder: recorder }, use, testInfo) {
    await recorder.watch(context);
    await use(context);
    if (hasFailed(testInfo)) await recorder.catchUp();
  },

  async lens({ context, lensOptions, _lensRecorder: recorder }, use, testInfo) {
    await recorder.watch(context);
    await use(createLens(recorder, lensOptions, testInfo.title));
  },
});
