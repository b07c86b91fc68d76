import { expect, test } from 'urql-lens/playwright';

const OTHER_ORIGIN = process.env.APP_URL.replace('127.0.0.1', 'localhost');

const OTHER_PORT = process.env.SECOND_APP_URL;

const loaded = (frame) => expect(frame.locator('output')).not.toBeEmpty();

async function open(page, url) {
  await page.goto(url);
  await loaded(page);
}

async function echoes(lens) {
  const { runs, dropped } = await lens.analyze();
  expect(dropped).toBe(0);
  return runs.filter(({ name }) => name === 'Echo').map(({ variables }) => variables.text);
}

/** Sends a query from each of the last moments of a document. */
const echoOnLeaving = (frame, word) =>
  frame.evaluate((word) => {
    addEventListener('pagehide', () => window.echo(`${word} pagehide`));
    document.addEventListener('visibilitychange', () => window.echo(`${word} hidden`));
  }, word);
const lastWords = (word) => [`${word} pagehide`, `${word} hidden`];

for (const query of ['', '?plain']) {
  test(`explains a refetch, ${query ? 'without' : 'with'} the exchange`, async ({ page, lens }) => {
    await open(page, `/${query}`);
    const before = await page.locator('output').textContent();
    await page.getByRole('button').click();
    await expect(page.locator('output')).not.toHaveText(before);

    const { runs, findings } = await lens.analyze();
    expect(runs.map(({ name, cause, requests }) => [name, cause.type, requests])).toEqual([
      ['Todos', 'app', 1],
      ['Toggle', 'app', 1],
      ['Todos', 'invalidation', 1],
    ]);
    expect(runs[1].trigger).toEqual({ event: 'click', target: 'button “Toggle”' });
    expect(findings).toEqual([]);
    expect(await lens.report()).toContain('3 runs · 3 requests');
    expect(await lens.save()).not.toContain('made-up-in-a-page');
    expect(await lens.save({ keepCredentials: true })).toContain('made-up-in-a-page');
  });
}

test('is up to date, also while the clock stands still', async ({ page, lens }) => {
  await page.clock.install({ time: new Date('2020-01-01') });
  await open(page, '/');
  await page.clock.pauseAt(new Date('2020-01-02'));
  await page.evaluate(() => window.echo('now'));
  expect(await echoes(lens)).toEqual(['now']);
  expect((await lens.analyze()).findings).toEqual([]);
});

test('loses nothing as a page reloads, leaves its origin or closes', async ({ page, lens }) => {
  await open(page, '/');
  // A busy Chromium ends a process half a second after its last page has left. This popup keeps the process going.
  await Promise.all([page.waitForEvent('popup'), page.evaluate((url) => void open(url), `${OTHER_PORT}blank`)]);
  await echoOnLeaving(page, 'reload');
  await page.reload();
  await loaded(page);
  expect(await page.evaluate(() => localStorage.length)).toBe(0);

  await echoOnLeaving(page, 'leave');
  await page.evaluate((url) => {
    for (let index = 0; index < 200; index++) window.echo(`burst ${index}`);
    location.href = url;
  }, `${OTHER_ORIGIN}?plain`);
  await page.waitForURL(`${OTHER_ORIGIN}?plain`);
  await loaded(page);
  expect((await echoes(lens)).slice(-2)).toEqual(lastWords('leave'));

  await open(page, '/');
  await echoOnLeaving(page, 'close');
  await page.close();

  const burst = Array.from({ length: 200 }, (_, index) => `burst ${index}`);
  expect(await echoes(lens)).toEqual([...lastWords('reload'), ...burst, ...lastWords('leave'), ...lastWords('close')]);
  const { runs } = await lens.analyze();
  expect(runs.filter(({ name }) => name === 'Todos')).toHaveLength(4);
  expect(runs.filter(({ state }) => state === 'fetching')).toEqual([]);
});

test('says so when a page ends with no last word', async ({ page, lens }) => {
  await open(page, '/');
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {};
  });
  await page.reload();
  await loaded(page);
  expect((await lens.analyze()).dropped).toBe(1);
});

test('counts what a full storage could not keep', async ({ page, lens }) => {
  await open(page, '/');
  await page.evaluate(() => addEventListener('pagehide', () => window.echo('long '.repeat(1_200_000))));
  await page.reload();
  await loaded(page);
  expect((await lens.analyze()).dropped).toBeGreaterThan(0);
});

test('follows frames and popups', async ({ page, lens }) => {
  await open(page, '/?name=top');
  for (const [name, origin] of Object.entries({ near: process.env.APP_URL, far: OTHER_ORIGIN })) {
    await page.evaluate(
      (src) => document.body.append(Object.assign(document.createElement('iframe'), { src })),
      `${origin}?name=${name}`,
    );
    await loaded(page.frameLocator('iframe'));
    await echoOnLeaving(page.frames()[1], name);
    await page.evaluate(() => document.querySelector('iframe').remove());
    await expect.poll(() => echoes(lens)).toEqual(expect.arrayContaining(lastWords(name)));
  }
  const [popup] = await Promise.all([page.waitForEvent('popup'), page.evaluate(() => void open('/?name=popup'))]);
  await loaded(popup);
  await popup.evaluate(() =>
    setTimeout(() => {
      window.echo('goodbye');
      close();
    }),
  );
  await expect.poll(() => popup.isClosed()).toBe(true);

  expect(await echoes(lens)).toEqual([...lastWords('near'), ...lastWords('far'), 'goodbye']);
  const { runs } = await lens.analyze();
  expect(runs.filter(({ name }) => name === 'Todos').map(({ client }) => client)).toEqual([
    'top',
    'near',
    'far',
    'popup',
  ]);
});

test('records a context of its own, from before it was watched until it closes', async ({ browser, lens }) => {
  const context = await browser.newContext();
  const page = await context.newPage();
  await open(page, process.env.APP_URL);
  await lens.watch(context);
  await page.evaluate(() => window.echo('second user'));
  await context.close();
  expect((await lens.analyze()).runs.map(({ name }) => name)).toEqual(['Todos', 'Echo']);
});

test('records content that was set, not loaded', async ({ page, request, lens }) => {
  await page.goto('/blank');
  await page.setContent(await (await request.get('/')).text());
  await loaded(page);
  expect((await lens.analyze()).runs.map(({ name }) => name)).toEqual(['Todos']);
});

test.describe('with detection off', () => {
  test.use({ lensOptions: { detect: false } });

  test('leaves an app without the exchange alone', async ({ page, lens }) => {
    await open(page, '/?plain');
    expect(await page.evaluate(() => 'subscribeToDebugTarget' in {})).toBe(false);
    expect((await lens.analyze()).runs).toEqual([]);
  });
});
