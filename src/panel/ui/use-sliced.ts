import { useEffect, useRef, useState } from 'react';
import { inSlices, yieldToBrowser } from './slices';

/**
 * Does long work in short slices, and gives its last outcome meanwhile. A new `start` abandons the pass under way.
 * A new `version` lets it finish before the next begins, or a busy page would never let one end.
 */
export function useSliced<Outcome>(start: () => Iterator<void, Outcome>, version: number): Outcome | undefined {
  const [answer, setAnswer] = useState<{ outcome: Outcome }>();
  const refresh = useRef<() => void>(undefined);

  useEffect(() => {
    let isCurrent = true;
    let isWorking = false;
    let isDue = false;
    const work = async (): Promise<void> => {
      isWorking = true;
      while (isDue) {
        await yieldToBrowser();
        isDue = false;
        const finished = await inSlices(start(), () => isCurrent);
        if (!finished) return;
        setAnswer(finished);
      }
      isWorking = false;
    };
    // Thrown while rendering, it reaches the view's error boundary.
    const fail = (error: unknown): void =>
      setAnswer(() => {
        throw error;
      });
    refresh.current = () => {
      isDue = true;
      if (!isWorking) work().catch(fail);
    };
    refresh.current();
    return () => {
      isCurrent = false;
    };
  }, [start]);

  // biome-ignore lint/correctness/useExhaustiveDependencies: the input changes in place, and `version` says when.
  useEffect(() => refresh.current?.(), [version]);

  return answer?.outcome;
}
