import { expect, test } from 'vitest';
import { exportRecording, STATUS } from '../harness/timeline-parts.ts';
import { readRecording } from '../src/recording/read-file.ts';
import { describeInBrowsers } from './suite.ts';

describeInBrowsers("the user's input and routes", (suite) => {
  test('real input and changes of route are recorded, and scripts and later work are not taken for input', async () => {
    const { page, panel, errors } = await suite.open();
    const afterRequests = async (count) => {
      await panel.waitForText(`${count} request`, STATUS);
      await page.waitForSelector('[data-testid="todos"][data-state="data"]');
    };
    await afterRequests(1);
    await page.click('[data-testid="refresh"]');
    await afterRequests(2);
    await page.$eval('[data-testid="delete-1"]', (button) => button.click());
    await afterRequests(4);
    await page.type('[data-testid="new-todo"]', 'Typed words\n');
    await afterRequests(6);

    await page.$eval('h2', (heading) => heading.addEventListener('click', () => history.pushState(null, '', '/todos')));
    await page.click('h2');
    await page.evaluate(() => history.replaceState(null, '', '/todos?page=2'));
    await page.$eval('[data-testid="refresh"]', (button) => button.click());
    await afterRequests(7);

    const { events } = readRecording((await exportRecording(panel)).text);
    const said = ({ trigger }) => trigger && `${trigger.event} on ${trigger.target}`;
    const asked = events.filter(({ type, origin }) => type === 'operation' && origin === 'app');
    const inputs = asked.flatMap((event) => (event.trigger ? `${event.run.kind}: ${said(event)}` : []));
    expect([...new Set(inputs)]).toEqual(['query: click on button “Refresh”', 'mutation: submit on button “Add”']);
    const afterSubmit = events.slice(events.findIndex((event) => event.trigger?.event === 'submit') + 1);
    expect(afterSubmit.filter(({ type, trigger }) => type !== 'route' && trigger)).toEqual([]);
    expect(
      events.filter(({ type }) => type === 'route').map((event) => [event.url, event.replaces, said(event)]),
    ).toEqual([
      ['/todos', undefined, 'click on h2 “Todos”'],
      ['/todos?page=2', true, undefined],
    ]);
    expect([errors, await page.evaluate(() => Object.hasOwn(history, 'pushState'))]).toEqual([[], false]);
  });
});
