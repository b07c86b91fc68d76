import type { ReactNode } from 'react';
import type { Step } from '../../../model/story';
import type { Run } from '../../../model/types';
import { formatDuration } from '../../../model/wording/format';
import { formatOffset } from '../../../model/wording/offsets';
import {
  describeBranch,
  describeDestination,
  describeEffects,
  describeOpening,
  describeRoots,
} from '../../../model/wording/story-words';
import { plural } from '../../../model/wording/words';
import { StateLabel, VariablesDigest } from '../../parts/run-labels';
import { useSecrets } from '../../state/secrets';
import { Icon } from '../../ui/Icon';
import { plainText } from '../plain-text';
import { OperationLabel, Twisty } from '../row-parts';
import type { TimeRange } from '../time/axis';
import { useLabelled } from '../use-labelled';
import { canOpen, hasSubscription, isLoneRun, type StoryRow } from './story-rows';

const MAX_INDENTS = 6;
const INDENT_PX = 16;

function Cell({ name, children }: { name: string; children: ReactNode }): ReactNode {
  return (
    // biome-ignore lint/a11y/useSemanticElements lint/a11y/useFocusableInteractive: virtual rows are no table, and the list keeps the focus.
    <span className={`cell ${name}`} role="gridcell">
      {children}
    </span>
  );
}

function Effects({ step }: { step: Step }): ReactNode {
  const words = describeEffects(step.counts);
  return words && <span className="story-effects"> → {words}</span>;
}

function RunOutcome({ run }: { run: Run }): ReactNode {
  if (run.state !== 'data') return <StateLabel run={run} />;
  if (run.operation.kind === 'subscription') return plural(run.results.length, 'result');
  if (run.requests.length) return plural(run.requests.length, 'request');
  return run.cache === 'hit' ? <span className="from-cache">from cache</span> : null;
}

function StepOutcome({ step: { counts, roots } }: { step: Step }): ReactNode {
  if (counts.errors) return <span className="text-error">{plural(counts.errors, 'error')}</span>;
  if (counts.requests) return plural(counts.requests, 'request');
  const runs = roots.filter((run) => !run.isPeek);
  return runs.length > 0 && runs.every((run) => run.cache === 'hit') && <span className="from-cache">from cache</span>;
}

function soleRunOf({ roots, counts }: Step): Run | undefined {
  const runs = roots.filter((run) => !run.isPeek);
  return runs.length === 1 && !describeEffects(counts) ? runs[0] : undefined;
}

const timeOfRun = ({ start, end }: Run): string => (end === undefined ? '' : formatDuration(end - start));

function timeOfStep(step: Step): string {
  const { at, end, counts } = step;
  if (counts.waiting || !canOpen(step) || hasSubscription(step)) return '';
  return formatDuration(end - at);
}

/** A short block is not stretched to the column's width, or a few milliseconds would look like a long wait. */
const MIN_BLOCK_MS = 600;

function Bar({ start, end, block, isHit }: TimeRange & { block: TimeRange; isHit: boolean }): ReactNode {
  const share = (ms: number): string => `${(100 * ms) / Math.max(block.end - block.start, MIN_BLOCK_MS)}%`;
  if (start > block.end) return null;
  return (
    <span
      className={`story-bar ${isHit ? 'hit' : ''}`}
      style={{ marginLeft: share(start - block.start), width: share(end - start) }}
    />
  );
}

/** One run is worth its variables, as when each keystroke starts a search. */
function SoleVariables({ run }: { run: Run }): ReactNode {
  return (
    <span className="muted">
      {' '}
      <VariablesDigest operation={useLabelled(run.operation)} />
    </span>
  );
}

/** The last three cells: of one run, or of a whole step. */
function Figures({ step, run, block }: { step: Step; run: Run | undefined; block: TimeRange }): ReactNode {
  const { roots, counts, at, end } = step;
  const runs = run ? [run] : roots;
  const isStream = runs.some(({ operation }) => operation.kind === 'subscription');
  const [start, finish] = run ? [run.start, run.end ?? run.start] : [at, end];
  const isHit = runs.every(({ cache }) => cache === 'hit') && !(run ? run.requests.length : counts.requests);
  return (
    <>
      <Cell name="waterfall">
        {runs.length > 0 && <Bar start={start} end={isStream ? start : finish} block={block} isHit={isHit} />}
      </Cell>
      <Cell name="outcome">{run ? <RunOutcome run={run} /> : <StepOutcome step={step} />}</Cell>
      <Cell name="time">{run ? timeOfRun(run) : timeOfStep(step)}</Cell>
    </>
  );
}

function Opening({ step, isOpen }: { step: Step; isOpen: boolean }): ReactNode {
  const secrets = useSecrets();
  const opening = plainText(describeOpening(step), secrets);
  const rest = plainText(describeDestination(step), secrets) + describeRoots(step);
  const effects = describeEffects(step.counts);
  const sole = isOpen || step.route ? undefined : soleRunOf(step);
  return (
    <>
      <span className="story-icon">
        <Icon name={step.input ? 'pointer' : 'route'} size={14} />
      </span>
      <span className="ellipsis" title={`${opening}${rest}${effects && ` → ${effects}`}`}>
        <b>{opening}</b>
        {rest}
        {sole && <SoleVariables run={sole} />}
        <Effects step={step} />
      </span>
    </>
  );
}

interface Props extends StoryRow {
  block: TimeRange;
  origin: number;
  isOpen: boolean;
}

export function StoryCells({ step, branch, block, origin, isOpen }: Props): ReactNode {
  const run = branch?.run ?? (isLoneRun(step) ? step.roots[0] : undefined);
  const note = run && describeBranch(branch ?? { run, tie: 'alone' }, step);
  const indents = branch ? Math.min(MAX_INDENTS, branch.depth + (isLoneRun(step) ? 0 : 1)) : 0;
  return (
    <>
      <Cell name="start">{formatOffset((run?.start ?? step.at) - origin)}</Cell>
      <Cell name="name">
        {branch && <span className="story-indent" style={{ width: indents * INDENT_PX }} />}
        <Twisty isOpen={!branch && canOpen(step) ? isOpen : undefined} />
        {run ? (
          <>
            <OperationLabel operation={run.operation} />
            <span className="ellipsis story-rest">
              {note && <span className={branch?.tie === 'effect' ? 'story-effects' : 'muted'}>· {note}</span>}
              {!branch && <Effects step={step} />}
            </span>
          </>
        ) : (
          <Opening step={step} isOpen={isOpen} />
        )}
      </Cell>
      <Figures step={step} run={run && (branch || isOpen) ? run : soleRunOf(step)} block={block} />
    </>
  );
}
