import { useEffect, useRef, useState } from 'react';
import { yieldToBrowser } from './yield';

const SLICE_MS = 6;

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
        const steps = start();
        let step: IteratorResult<void, Outcome> | undefined;
        while (!step?.done) {
          if (step) await yieldToBrowser();
          if (!isCurrent) return;
          const deadline = performance.now() + SLICE_MS;
          do step = steps.next();
          while (!step.done && performance.now() < deadline);
        }
        setAnswer({ outcome: step.value });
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
