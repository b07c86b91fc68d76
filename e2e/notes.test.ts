import { Client, cacheExchange, fetchExchange, mapExchange } from '@urql/core';
import { cacheExchange as graphcache } from '@urql/exchange-graphcache';
import { expect, test } from 'vitest';
import { press } from '../demo/tour.ts';
import { CAUSE, DETAILS, FILE_BANNER, importFile, openTab, selectRow } from '../harness/timeline-parts.ts';
import { createRecorder } from '../src/recording/index.ts';
import { startServer } from '../test/support/server.ts';
import { describeInBrowsers, until } from './suite.ts';
import { tempFile } from './temp-files.ts';

/** Real clients on a real server: Graphcache's loop guard, an exchange's edit, and a change of variables. */
async function recordCases() {
  const server = await startServer();
  const recorder = createRecorder();
  const clientWith = (...exchanges) =>
    new Client({ url: server.url, exchanges: [recorder.exchange, ...exchanges, fetchExchange] });
  const hold = (source) => new Promise((resolve) => source.subscribe(resolve));

  const normalised = clientWith(graphcache({}));
  await hold(normalised.query('query Done { todos { id done } }', {}));
  await new Client({ url: server.url, exchanges: [fetchExchange] }).mutation(
    'mutation { addTodo(text: "New") { id } }',
    {},
  );
  await hold(normalised.query('query Texts { todos { id text } }', {}));

  const shout = mapExchange({ onResult: (result) => ({ ...result, data: { echo: result.data.echo.toUpperCase() } }) });
  await clientWith(shout).query('query Echo { echo(text: "quiet") }', {});

  const client = clientWith(cacheExchange);
  const ask = (name) =>
    client.query('query Gated($name: String!) { gated(name: $name) }', { name }).subscribe(() => {});
  let subscription;
  for (const name of ['first', 'second']) {
    const before = server.requests;
    subscription?.unsubscribe();
    subscription = ask(name);
    await until(() => server.requests > before, 'the request');
  }
  const text = recorder.save();
  subscription.unsubscribe();
  await server.close();
  return tempFile('cases.json', text);
}

describeInBrowsers('notes', (suite) => {
  test('a run names its click and explains itself, and a finding can be dismissed', async () => {
    const { page, panel } = await suite.open();
    await press(page, 'retry');
    await selectRow(panel, 'Flaky');
    await panel.waitForText('Click on button “Retry”: The app asked for this query', CAUSE);
    await panel.waitForText('Sent 3 times: the first 2 failed with a 503', DETAILS);

    await press(page, 'number-or-string');
    await selectRow(panel, 'Label', 1);
    await panel.waitForText('$id was 1, not "1", and the cache tells those apart', DETAILS);
    // The second call follows a response, when the click is long over.
    expect(await panel.text(CAUSE)).toBe('The app asked for this query');

    await press(page, 'finding-render-loop');
    await press(page, 'finding-ignored-option');
    await openTab(panel, 'Findings');
    await panel.waitForText(
      /context\.headers.*client\.query\(query, variables, \{ fetchOptions/s,
      '[data-type="ignored-option"]',
    );
    await panel.waitForText(/Stats was asked for \d+ times while rendering.*useMemo/s, '[data-type="render-loop"]');
    await panel.click('[data-type="ignored-option"] .dismiss');
    await panel.waitForText(/^1$/, '[data-testid="findings-count"]');
    expect(await panel.axe()).toEqual([]);

    await page.reload();
    await panel.waitForGone('[data-type="render-loop"]');
    await press(page, 'finding-ignored-option');
    await panel.waitForText('urql ignores an option', '[data-testid="dismissed-findings"]');
    expect(await panel.count('[data-testid="finding"]')).toBe(0);
    await panel.clickText('Restore');
    await panel.waitFor('[data-type="ignored-option"]');

    await importFile(panel, await recordCases());
    await panel.waitForText('cases.json', FILE_BANNER);
    await openTab(panel, 'Timeline');
    await selectRow(panel, 'Done');
    await panel.waitForText(/to avoid a loop with Texts\. The app keeps its last result.*not fetched/s, DETAILS);
    await selectRow(panel, 'Gated', 1);
    await panel.waitForText('Asked because $name changed from "first" to "second"', DETAILS);
    await panel.click('[data-testid="variables-changed"] .link');
    await panel.waitForText('Cancelled because $name changed from "first" to "second"', DETAILS);

    await selectRow(panel, 'Echo');
    await panel.waitForText('An exchange changed what the server sent: echo has another value', DETAILS);
    await openTab(panel, 'Result');
    await panel.waitForText('"QUIET"', DETAILS);
    await panel.clickText('Server sent');
    await panel.waitForText('"quiet"', DETAILS);
    expect(await panel.axe()).toEqual([]);
    await selectRow(panel, 'Texts');
    await panel.waitForGone('[data-testid="result-sides"]');
  });
});
