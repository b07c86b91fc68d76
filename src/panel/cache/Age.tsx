import { type ReactNode, useEffect, useReducer } from 'react';
import type { Operation } from '../../model/types';
import { useRecording } from '../state/recording';

function formatAge(ms: number): string {
  const seconds = Math.max(0, Math.floor(ms / 1000));
  if (seconds < 60) return `${seconds} s`;
  return seconds < 3600 ? `${Math.floor(seconds / 60)} min` : `${Math.floor(seconds / 3600)} h`;
}

/** The time since an operation's latest result or, in a file, from then until it was saved. */
export function Age({ operation: { lastResult } }: { operation: Operation }): ReactNode {
  const savedAt = useRecording((state) => state.file?.savedAt);
  const isTicking = useRecording((state) => state.isVisible && !state.file);
  const [, tick] = useReducer((count: number) => count + 1, 0);
  useEffect(() => {
    const timer = isTicking ? setInterval(tick, 1000) : undefined;
    return () => clearInterval(timer);
  }, [isTicking]);
  return lastResult && formatAge((savedAt ?? Date.now()) - lastResult.event.at);
}
