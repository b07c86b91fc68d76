import { Client, cacheExchange, fetchExchange } from '@urql/core';
import { JSDOM } from 'jsdom';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { observeClient } from '../src/client-hook/observe-client';
import { DEFAULT_LIMITS, EventLog } from '../src/page-log/event-log';
import { GATED, ME, RENAME, recordedApp, serverForTest, TODOS, until, watch } from './support/app';

function openPage(html, options) {
  const { window } = new JSDOM(`<body>${html}</body>`, { url: 'http://localhost/start', ...options });
  vi.stubGlobal('window', window);
  onTestFinished(() => vi.unstubAllGlobals());
  /** Does `work` in a listener far above the target, as React does. */
  const during = (type, work, target = window.document.querySelector('#it')) => {
    window.addEventListener(type, work, { once: true });
    target.dispatchEvent(new window.Event(type, { bubbles: true }));
  };
  return { window, during };
}

describe('the input that is being handled', () => {
  test.each([
    ['click', '<button><svg id="it"></svg> Save <b>al</b>l</button>', 'button “Save all”'],
    ['click', '<button id="it" aria-label="Close" value="TYPED">×</button>', 'button “Close”'],
    ['click', '<a href="/a"><img id="it" alt="Home"></a>', 'link “Home”'],
    ['click', '<input id="it" type="submit" value="Send">', 'button “Send”'],
    ['click', '<div role="tab" id="it">Done<span hidden>TYPED</span></div>', 'tab “Done”'],
    ['click', '<ul><li id="it">Fern</li></ul>', 'li “Fern”'],
    ['click', `<main id="it">${'<p>Text</p>'.repeat(99)}</main>`, 'main'],
    ['click', `<button id="it">Copy ${'x'.repeat(80)}</button>`, 'button “Copy…”'],
    ['keydown', '<div id="it">Some text</div>', 'div'],
    ['input', '<label for="it">Search</label><input id="it" value="TYPED">', 'textbox “Search”'],
    ['input', '<input id="it" type="password" placeholder="Password" value="TYPED">', 'textbox “Password”'],
    ['input', '<label>Note <textarea id="it">TYPED</textarea></label>', 'textbox “Note”'],
    ['click', '<label id="it">Note <textarea>TYPED</textarea></label>', 'label “Note”'],
    ['click', '<div id="it">Bio <div contenteditable>TYPED</div></div>', 'div “Bio”'],
    ['click', '<div contenteditable aria-label="Post"><a href="/" id="it">TYPED</a></div>', 'textbox “Post”'],
    ['click', '<div contenteditable><p contenteditable="false" id="it">TYPED</p></div>', 'textbox'],
    ['change', '<label>Land <select id="it"><option selected>TYPED</option></select></label>', 'select “Land”'],
    ['click', '<select name="land"><option id="it">TYPED</option></select>', 'select “land”'],
    ['click', '<button role="combobox" id="it">TYPED</button>', 'combobox'],
    ['click', '<ul role="listbox"><li role="option" id="it">TYPED</li></ul>', 'listbox'],
    [
      'click',
      '<textarea id="a">TYPED</textarea><i id="b">Go</i><button id="it" aria-labelledby="a b"/>',
      'button “Go”',
    ],
    ['change', '<label><input id="it" type="checkbox" value="TYPED"> Done</label>', 'checkbox “Done”'],
    ['submit', '<form id="it" aria-label="Log in">Hello <input value="TYPED"></form>', 'form “Log in”'],
  ])('%s in %s', async (event, html, target) => {
    const { during } = openPage(html);
    const { client, events, recorder } = await recordedApp();
    during(event, () => client.readQuery(ME, {}));
    expect(events('operation').map(({ trigger }) => trigger)).toEqual([{ event, target, id: expect.any(Number) }]);
    expect(recorder.save({ keepCredentials: true })).not.toContain('TYPED');
  });

  test.each(['exchange', 'attach'])('is on a join and a re-execution, and on nothing later, by %s', async (mode) => {
    const { during } = openPage('<button id="it">Again</button>');
    const { client, events } = await recordedApp({ mode });
    const todos = watch(client.query(TODOS, {}));
    during('click', () => watch(client.query(TODOS, {})));
    await todos.fresh();
    during('keydown', () => client.reexecuteOperation(todos.results[0].operation));
    await until(() => events('operation').length === 2);
    for (const type of ['message', 'focus', 'visibilitychange']) during(type, () => client.readQuery(ME, {}));
    expect(events().flatMap(({ type, trigger }) => (trigger ? `${type} ${trigger.event}` : []))).toEqual([
      'join click',
      'reexecute keydown',
    ]);
  });

  test('has one id for each event', async () => {
    const { during } = openPage('<button id="it">Both</button>');
    const { client, events } = await recordedApp();
    for (const _ of [1, 2]) during('click', () => [ME, TODOS].map((query) => client.readQuery(query, {})));
    const ids = events('operation').map(({ trigger }) => trigger.id);
    expect(ids.map((id) => id - ids[0])).toEqual([0, 0, 1, 1]);
  });

  test('is not an event that a script made in a browser, nor a change of something that is no element', async () => {
    const { window, during } = openPage('<button id="it">Save</button>');
    const { client, events } = await recordedApp();
    during('change', () => client.readQuery(ME, {}), window);
    vi.spyOn(window.navigator, 'userAgent', 'get').mockReturnValue('Mozilla/5.0 Chrome/156');
    during('click', () => client.readQuery(ME, {}));
    expect(events('operation').map(({ trigger }) => trigger)).toEqual([undefined, undefined]);
  });

  test("is masked in a recorder's file", async () => {
    const { window, during } = openPage('<button>Write to ada@example.com</button><button>Salary</button>');
    const { client, events } = await recordedApp({ recorder: { redact: ['email', /salary/i] } });
    await client.query('{ me { email } }', {});
    for (const button of window.document.querySelectorAll('button')) {
      during('click', () => client.readQuery(TODOS, {}), button);
    }
    expect(events().flatMap(({ trigger }) => trigger?.target ?? [])).toEqual([
      'button “Write to [masked]”',
      'button “[masked]”',
    ]);
  });

  test('hides in the page what `redact` names, and what it has masked elsewhere', async () => {
    const { window, during } = openPage('<button id="it">Write to ada@example.com</button><button>Salary</button>');
    const log = new EventLog('page', DEFAULT_LIMITS);
    const client = new Client({ url: (await serverForTest()).url, exchanges: [cacheExchange, fetchExchange] });
    observeClient(client, log, 'attach', { redact: ['email', /salary/i, 'code'] });
    await client.query('{ me { email } }', {});
    window.history.pushState(null, '', '/back?code=s3cret');
    for (const button of window.document.querySelectorAll('button')) {
      during('click', () => client.readQuery(TODOS, {}), button);
    }
    const events = Array.from({ length: log.last }, (_, index) => log.read(index + 1));
    expect(events.flatMap(({ trigger, url }) => trigger?.target ?? url ?? [])).toEqual([
      '/back?code=%5Bmasked%5D',
      'button “Write to [masked]”',
      'button “[masked]”',
    ]);
  });
});

describe('a change of route, without the Navigation API', () => {
  test('is noticed by its event or at the next operation, once for all clients, and patches nothing', async () => {
    const { window } = openPage('');
    const { pushState } = window.history;
    const { client, recorder, events, server } = await recordedApp();
    const other = new Client({ url: server.url, exchanges: [recorder.exchange, fetchExchange] });
    await client.query(ME, {});
    window.history.pushState(null, '', '/todos?page=2');
    await Promise.all([client.query(TODOS, {}), other.mutation(RENAME, {})]);
    window.location.hash = '#top';
    await until(() => events('route').length === 2);
    window.history.back();
    await until(() => events('route').length === 3);

    expect(
      events().flatMap(({ type, url, late }) => (/route|operation/.test(type) ? [[url ?? type, late]] : [])),
    ).toEqual([
      ['operation', undefined],
      ['/todos?page=2', true],
      ['operation', undefined],
      ['operation', undefined],
      ['/todos?page=2#top', undefined],
      ['/todos?page=2', undefined],
    ]);
    expect(window.history.pushState).toBe(pushState);
  });
});

test('clicking faster than the server answers is no loop', async () => {
  const { during } = openPage('<button id="it">Refresh</button>');
  // With the clock stopped, only the click tells these runs from those of a loop.
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  onTestFinished(() => clock.mockRestore());
  const { client, server, analysis } = await recordedApp();
  let held;
  for (let clicks = 0; clicks < 25; clicks++) {
    during('click', () => {
      held?.unsubscribe();
      held = watch(client.query(GATED, { name: 'never' }, { requestPolicy: 'network-only' }));
    });
    await until(() => server.requests > clicks);
  }
  const { runs, findings } = analysis();
  expect(runs.filter(({ state }) => state === 'aborted')).toHaveLength(24);
  expect(findings).toEqual([]);
});
