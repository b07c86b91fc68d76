import { fixOf } from '../model/fixes';
import type { Session } from '../model/session';
import type { Finding } from '../model/types';
import { plural } from '../model/wording/words';
import { formatCount, runReferences } from './labels';
import { type Block, codeLines, withinLines, wrap } from './layout';

interface Detail {
  findings: number;
  linesOfText: number;
  runs: number;
  hasCode: boolean;
}

const EVERYTHING: Detail = { findings: Number.POSITIVE_INFINITY, linesOfText: 50, runs: 50, hasCode: true };

/** From the fullest to the shortest. Every kind of finding matters more than another example of one kind. */
const DETAILS: Detail[] = [
  { findings: 10, linesOfText: 8, runs: 4, hasCode: true },
  { findings: 3, linesOfText: 6, runs: 3, hasCode: true },
  { findings: 1, linesOfText: 4, runs: 3, hasCode: true },
  { findings: 1, linesOfText: 3, runs: 2, hasCode: false },
  { findings: 1, linesOfText: 2, runs: 0, hasCode: false },
];

/** Findings of one type that have one fix, which is printed once. */
type Group = [Finding, ...Finding[]];

function groupsOf(findings: readonly Finding[]): Group[] {
  const groups = new Map<string, Group>();
  for (const finding of findings) {
    const key = `${finding.type} ${fixOf(finding).text}`;
    if (!groups.get(key)?.push(finding)) groups.set(key, [finding]);
  }
  return [...groups.values()];
}

function drawGroup(group: Group, session: Session, detail: Detail): Block {
  const [first] = group;
  const { text, code } = fixOf(first);
  const others = group.length - detail.findings;
  return [
    ...wrap('  ', `${first.guide.title} [${first.type}]`),
    ...group.slice(0, detail.findings).flatMap(({ message, runs: ids }) => {
      const runs = ids.flatMap((id) => session.run(id) ?? []);
      return [
        ...wrap('  - ', message, detail.linesOfText),
        ...(runs.length && detail.runs ? wrap('    Runs: ', runReferences(runs, detail.runs), detail.linesOfText) : []),
      ];
    }),
    ...(others > 0 ? [`  - and ${formatCount(others)} more of this kind`] : []),
    ...wrap('    Fix: ', text, Math.max(4, detail.linesOfText)),
    ...(detail.hasCode && code ? codeLines('         ', code) : []),
  ];
}

export function findingLines(findings: readonly Finding[], session: Session, maxLines: number): Block {
  const groups = groupsOf(findings);
  const drawIn = (detail: Detail) => (group: Group) => [
    ...(group === groups[0] ? [] : ['']),
    ...drawGroup(group, session, detail),
  ];
  const details = Number.isFinite(maxLines) ? DETAILS : [EVERYTHING];
  const detail = details.find((one) => groups.flatMap(drawIn(one)).length <= maxLines) ?? (details.at(-1) as Detail);
  return withinLines(groups, maxLines, drawIn(detail), (count) => `and ${plural(count, 'more kind')} of finding`);
}
