import { describe, expect, test } from 'vitest';
import { fixOf } from '../src/model/fixes';
import { FAULTS } from './support/graphcache-cases';
import { sessionOf } from './support/session';

const matching = (text) => (typeof text === 'string' ? expect.stringContaining(text) : expect.stringMatching(text));

describe.each(Object.entries(FAULTS))('%s', (_title, { type, on, says, fix, run }) => {
  test(`is one finding of the type ${type}, and a note on its run`, async () => {
    const [app, works] = await run(false);
    const { runs, findings } = app.analysis();
    expect(works).toBe(false);
    expect(findings.map(({ type, message }) => ({ type, message }))).toEqual([{ type, message: matching(says) }]);
    const evidence = runs.find(({ id, name }) => name === on && findings[0].runs.includes(id));
    expect(evidence.notes.map(({ message }) => message)).toContain(findings[0].message);

    // No other finding turns up later either, such as one that calls the run stuck.
    const session = sessionOf(app.recorder);
    session.checkAt(Date.now() + 60_000);
    expect(session.findings.all.map((finding) => finding.type)).toEqual([type]);
    const { text, code } = fixOf(session.findings.all[0]);
    expect(`${text}\n${code}`).toMatch(fix);
  });

  test('works, with no finding, once it is fixed as the finding says', async () => {
    const [app, works] = await run(true);
    expect([works, app.analysis().findings]).toEqual([true, []]);
  });
});
