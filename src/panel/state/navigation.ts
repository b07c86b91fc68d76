import { create } from 'zustand';
import type { Run } from '../../model/types';
import type { LensEvent } from '../../protocol/events';
import { useRecording, useSession } from './recording';

export type PanelTab = 'timeline' | 'findings' | 'cache' | 'console';

interface NavigationState {
  tab: PanelTab;
  runId?: number;
  /** The event within the run that was picked on its lane, if one was. */
  event?: LensEvent;
  /** Goes up whenever the selection should be brought into view. */
  reveals: number;
}

export const useNavigation = create<NavigationState>(() => ({ tab: 'timeline', reveals: 0 }));

export const showTab = (tab: PanelTab): void => useNavigation.setState({ tab });

export const selectRun = (run: Run | undefined, event?: LensEvent): void =>
  useNavigation.setState({ runId: run?.id, event });

/** Selects a run from anywhere, and brings it into view on the timeline. */
export const revealRun = (run: Run): void =>
  useNavigation.setState(({ reveals }) => ({ tab: 'timeline', runId: run.id, event: undefined, reveals: reveals + 1 }));

export function useSelectedRun(): Run | undefined {
  return useSession().run(useNavigation((state) => state.runId));
}

// Ids start again in every session.
useRecording.subscribe(({ session }, before) => {
  if (session !== before.session) selectRun(undefined);
});
