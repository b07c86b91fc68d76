import { type ReactNode, useState } from 'react';
import type { Result, Run } from '../../model/types';
import { formatDuration } from '../../model/wording/format';
import { useNavigation } from '../state/navigation';
import { IconButton } from '../ui/Icon';

/** The result that was picked here or on the lane, or else the one that was newest when the run was opened. */
export function usePickedResult(run: Run): [result: Result | undefined, picker: ReactNode] {
  const event = useNavigation((state) => state.event);
  const { results } = run;
  // A subscription's newest result would be replaced while it is being read.
  const [opened] = useState(run.operation.kind === 'subscription' ? results.at(-1) : undefined);
  const result = results.findLast((candidate) => candidate.event === event) ?? opened ?? results.at(-1);
  if (!result || results.length < 2) return [result, undefined];
  const index = results.lastIndexOf(result);
  const pick = (to: number): void => useNavigation.setState({ event: results[to]?.event });
  return [
    result,
    <span key="picker" className="toolbar-group result-picker" data-testid="result-picker">
      <IconButton icon="previous" label="Previous result" disabled={index <= 0} onClick={() => pick(index - 1)} />
      <span>
        {index + 1} of {results.length}
      </span>
      <IconButton
        icon="next"
        label="Next result"
        disabled={index === results.length - 1}
        onClick={() => pick(index + 1)}
      />
      <IconButton
        icon="follow"
        label="Newest result"
        disabled={index === results.length - 1}
        onClick={() => pick(results.length - 1)}
      />
      <span className="muted">+{formatDuration(result.event.at - run.start)}</span>
    </span>,
  ];
}
