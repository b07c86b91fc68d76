import { readFile, truncate } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { settled } from '../demo/tour.ts';
import { NOTICE } from '../harness/actions-parts.ts';
import {
  DETAILS,
  exportRecording,
  FILE_BANNER,
  importFile,
  labelled,
  openTab,
  ROW,
  rowNames,
  selectRow,
} from '../harness/timeline-parts.ts';
import { analyze } from '../src/recording/index.ts';
import { recordManyFindings } from '../test/support/many-findings.ts';
import { describeInBrowsers } from './suite.ts';
import { tempFile } from './temp-files.ts';

const EXPORTED = '[data-testid="export-banner"]';
const OPENING = '[data-testid="import-banner"]';
const JWT = `${btoa('{"alg":"HS256"}')}.${btoa('{"sub":"adalov"}')}.c2lnbmF0dXJl`;

/** The kept example, over and over, each time as another page. */
async function longRecording(copies) {
  const file = JSON.parse(await readFile(new URL('../test/recordings/version-1.json', import.meta.url), 'utf8'));
  const repeated = (rows, change) =>
    Array.from({ length: copies }, (_, copy) => rows.map((row) => ({ ...row, ...change(row, copy) }))).flat();
  const runs = repeated(file.runs, ({ id }, copy) => ({ id: id + copy * file.runs.length }));
  const events = repeated(file.events, ({ run, at, seq }, copy) => ({
    run: run === undefined ? run : run + copy * file.runs.length,
    at: at + copy * 1000,
    seq: seq + copy * file.events.length,
  }));
  return JSON.stringify({ ...file, runs, events });
}

describeInBrowsers('files', (suite) => {
  test('the panel and its export hide the same values, say which, and keep the user’s names', async () => {
    const { page, panel } = await suite.open();
    await settled(page);
    const data = { login: JWT, token0: { id: '7', symbol: 'UNI' }, totalTokens: 12, nextToken: 'page-two' };
    await page.evaluate(
      async (url, jwt) => {
        const { urql, lens } = window.demo;
        const exchanges = [lens.devtoolsExchange, urql.fetchExchange];
        const client = new urql.Client({ url, exchanges, fetchOptions: { headers: { 'x-user': jwt } } });
        await client.query('query Wallet($p: String) { login(password: $p) }', { p: 'pw-1' });
      },
      `${suite.demo.serve('/wallet.json', JSON.stringify({ data }))}?key=map-key`,
      JWT,
    );
    await selectRow(panel, 'Wallet');
    await openTab(panel, 'Result');
    await panel.waitForText(/login: "\[masked]".*symbol: "UNI".*totalTokens: 12.*nextToken: •/s, DETAILS);
    await openTab(panel, 'Variables');
    await panel.waitForText('p: •', DETAILS);
    await openTab(panel, 'Network');
    await panel.waitForText('x-user: [masked]', DETAILS);
    expect(await panel.text()).not.toMatch(/eyJ|map-key|pw-1/);

    expect((await exportRecording(panel)).text).not.toMatch(/eyJ|map-key|pw-1|page-two/);
    await panel.waitForText(/masked under.* key, login, nextToken, password, x-user\./, EXPORTED);
    expect(await panel.axe()).toEqual([]);

    await panel.click(labelled('Settings'));
    await panel.fill('[data-testid="kept-names"]', 'nextToken');
    await panel.click(labelled('Settings'));
    await openTab(panel, 'Result');
    await panel.waitForText('nextToken: "page-two"', DETAILS);
    const { runs } = analyze((await exportRecording(panel)).text);
    expect(runs.at(-1).results[0].data).toEqual({ ...data, login: '[masked]' });
    await panel.waitForText('login, password', EXPORTED);
    await panel.click(`${EXPORTED} ${labelled('Dismiss')}`);
    await panel.waitForGone(EXPORTED);
  });

  test('a file past the limit on size is refused, and one past the limit on findings says so', async () => {
    const { panel } = await suite.open();
    await panel.waitForText('Todos', ROW);
    const huge = await tempFile('huge.json', '');
    await truncate(huge, 3e9);
    await importFile(panel, huge);
    await panel.waitForText('Could not open huge.json. This file is too large: 3000 MB', NOTICE);
    expect(await rowNames(panel)).toEqual(['Todos']);

    await importFile(panel, await tempFile('many.json', await recordManyFindings(520)));
    await panel.waitForText('many.json', FILE_BANNER);
    await openTab(panel, 'Findings');
    await panel.waitForText('Some findings are left out', '[data-testid="findings-left-out"]');
    expect(await panel.count('[data-type="nothing-invalidated"]')).toBe(1);
  });

  test('many findings of one type wait behind a button, and do not bury another type', async () => {
    const { panel } = await suite.open();
    const [flood, more] = ['[data-type="ignored-option"]', '[data-testid="more-findings"]'];
    await importFile(panel, await tempFile('many.json', await recordManyFindings(65)));
    await panel.waitForText('many.json', FILE_BANNER);
    await openTab(panel, 'Findings');
    await panel.waitForText('55 more', more);
    expect(await panel.text('[data-testid="findings-count"]')).toBe('66');
    expect(await panel.count(flood)).toBe(10);
    expect(await panel.count('[data-type="nothing-invalidated"]')).toBe(1);
    expect(await panel.axe()).toEqual([]);

    await panel.click(`${more} button`);
    await panel.waitForText(/: 5 more/, more);
    await panel.click(`${more} button`);
    await panel.waitForGone(more);
    expect(await panel.count(flood)).toBe(65);
  });

  test('a large import shows its progress, and a cancelled one leaves the page on show', async () => {
    const { panel } = await suite.open();
    await panel.waitForText('Todos', ROW);
    const path = await tempFile('long.json', await longRecording(1500));
    // From inside the panel, so that the press comes part of the way through on a machine of any speed.
    await panel.evaluate((banner) => {
      window.shares = [];
      new MutationObserver(() => {
        const share = document.querySelector(`${banner} progress`)?.value;
        if (share === undefined) return;
        window.shares.push(share);
        if (share < 0.1 || window.cancelledAt) return;
        window.cancelledAt = share;
        document.querySelector(`${banner} button`).click();
      }).observe(document.body, { subtree: true, childList: true, attributes: true });
    }, OPENING);
    await importFile(panel, path);
    await panel.waitFor(() => window.cancelledAt);
    await panel.waitForGone(OPENING);
    expect([await rowNames(panel), await panel.count(FILE_BANNER)]).toEqual([['Todos'], 0]);

    await panel.evaluate(() => window.shares.splice(0));
    await importFile(panel, await tempFile('again.json', await readFile(path, 'utf8')));
    await panel.waitForText(/again\.json|long\.json/, FILE_BANNER);
    expect(await panel.text(FILE_BANNER)).toContain('again.json');
    const shares = await panel.evaluate(() => window.shares);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect(new Set(shares).size).toBeGreaterThan(3);
    expect(await panel.count(OPENING)).toBe(0);
  });
});
