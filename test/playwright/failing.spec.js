const { test, expect } = require('urql-lens/playwright');

test.use({ lensOptions: { redact: ['text'] } });

test('fails without naming the fixture', async ({ page }) => {
  await page.goto('/');
  await expect(page.locator('output')).not.toBeEmpty();
  await page.evaluate(() => window.echo('made-up-private-note'));
  expect(1).toBe(2);
});
