import { create } from 'zustand';
import type { DocumentInfo } from '../../model/documents';
import type { Operation } from '../../model/types';
import { useNavigation } from '../state/navigation';
import { useRecording } from '../state/recording';
import { surroundingsOf } from './surroundings';
import { fitAll, showTimes, useViewport, type ViewMode } from './time/viewport';
import { useFilter } from './use-arranged';

/** The lanes of one run and what surrounds it, shown for a while in place of the chosen arrangement. */
export interface Frame {
  title: string;
  operations: readonly Operation[];
  /** The view to go back to. */
  modeBefore: ViewMode;
}

/** Where the user has gone from the chosen arrangement: into a frame, or from the table into one document's runs. */
export const useDetour = create<{ frame?: Frame; document?: DocumentInfo }>(() => ({}));

/** Waits for the next frame, because the rows may be about to be replaced. */
export const focusRows = (): void =>
  void requestAnimationFrame(() => document.querySelector<HTMLElement>('.timeline .list')?.focus());

export function frameSelection(): void {
  const { session, horizon } = useRecording.getState();
  const run = session.run(useNavigation.getState().runId);
  if (!run) return;
  const { range, operations } = surroundingsOf(run, session, horizon);
  const modeBefore = useDetour.getState().frame?.modeBefore ?? useViewport.getState().mode;
  useDetour.setState({ frame: { title: run.operation.label, operations, modeBefore } });
  showTimes(range);
  focusRows();
}

export function leaveFrame(): void {
  const { frame } = useDetour.getState();
  if (!frame) return;
  useDetour.setState({ frame: undefined });
  useViewport.setState({ mode: frame.modeBefore });
}

export function showEverything(): void {
  leaveFrame();
  fitAll();
}

export function showRunsOf(document: DocumentInfo | undefined): void {
  useDetour.setState({ document });
  focusRows();
}

/** The action that undoes the last detour, if there is one. */
export function wayBack(): (() => void) | undefined {
  const { frame, document } = useDetour.getState();
  if (!frame) return document && (() => showRunsOf(undefined));
  return () => {
    leaveFrame();
    focusRows();
  };
}

useFilter.subscribe(leaveFrame);

useRecording.subscribe(({ session }, before) => {
  if (session !== before.session) useDetour.setState({ frame: undefined, document: undefined });
});

// A link may lead to a run that the detour has no row for.
useNavigation.subscribe(({ runId }, before) => {
  const run = runId === before.runId ? undefined : useRecording.getState().session.run(runId);
  const { frame, document } = useDetour.getState();
  if (!run || frame?.operations.includes(run.operation)) return;
  leaveFrame();
  if (document && document !== run.operation.document) useDetour.setState({ document: run.operation.document });
});
