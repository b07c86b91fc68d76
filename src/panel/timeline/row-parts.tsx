import type { MouseEvent, ReactNode } from 'react';
import type { Operation } from '../../model/types';
import { OperationName } from '../parts/run-labels';
import { useRecording } from '../state/recording';
import { Icon } from '../ui/Icon';
import { EmptyState } from '../ui/layout';
import { isBarEmpty } from './filter';
import { showEverything, wayBack } from './frame';
import { clearFilter, useFilter } from './use-arranged';
import { originOf, useLabelled } from './use-labelled';

export function OriginBadge({ name }: { name: string | undefined }): ReactNode {
  return (
    name && (
      <span className="badge client-badge ellipsis" title={name}>
        {name}
      </span>
    )
  );
}

/** An operation's name, the variables that set it apart, and where it ran. */
export function OperationLabel({ operation }: { operation: Operation }): ReactNode {
  return (
    <>
      <OperationName operation={useLabelled(operation)} />
      <OriginBadge name={originOf(useRecording.getState().session, operation.client)} />
    </>
  );
}

/** The arrow of a row that opens. With no `isOpen` it only keeps the room. */
export function Twisty({ isOpen }: { isOpen: boolean | undefined }): ReactNode {
  if (isOpen === undefined) return <span className="twisty" />;
  return (
    <span className="twisty" data-toggles title={`${isOpen ? 'Close' : 'Open'} (Enter)`}>
      <Icon name={isOpen ? 'expanded' : 'next'} size={14} />
    </span>
  );
}

export const isOnToggle = ({ target }: MouseEvent): boolean => !!(target as Element).closest('[data-toggles]');

export function BackButton({ children }: { children: string }): ReactNode {
  return (
    <button type="button" className="back" data-testid="back" title="Go back (Esc)" onClick={() => wayBack()?.()}>
      <Icon name="previous" size={14} />
      {children}
    </button>
  );
}

export function NoRows({ isInRange }: { isInRange?: boolean }): ReactNode {
  const isFiltered = !isBarEmpty(useFilter());
  const [title, advice, action] = isFiltered
    ? [`Nothing matches the filter${isInRange ? ' in this range' : ''}`, 'Clear the filter', clearFilter]
    : isInRange
      ? ['Nothing ran in this range', 'Show everything', showEverything]
      : ['The app has only looked in the cache so far'];
  return (
    <EmptyState title={title}>
      {action && (
        <button type="button" className="button" onClick={action}>
          {advice}
        </button>
      )}
    </EmptyState>
  );
}
