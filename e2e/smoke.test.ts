import { expect, test } from 'vitest';
import { runTour } from '../demo/tour.ts';
import { describeInBrowsers } from './harness.ts';

describeInBrowsers('the tour of the demo', (suite) => {
  test('shows in the panel, with as many requests as the server had', async () => {
    const { page, panel, errors } = await suite.open();
    await runTour(page);

    expect(errors).toEqual([]);
    expect(suite.demo.requestCount()).toBe(24);
    await panel.waitForText(/\b24 requests/, '[data-testid="status"]');
    await panel.waitForText('AddTodo', '[data-testid="operation-row"]');
  });
});
