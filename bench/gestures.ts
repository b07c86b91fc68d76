import { quantile } from './report.ts';
import type { Watched } from './stage.ts';

export const GESTURES = ['Scroll', 'Pan', 'Zoom'] as const;
export type Gesture = (typeof GESTURES)[number];

export interface FrameCost {
  /** The main thread's mean CPU time. */
  cpuMs: number;
  /** From the input to the end of the frame's work on the main thread, at the 95th percentile. */
  slowMs: number;
}

const FRAMES = 60;

/** Runs in the panel. Makes one step of the gesture in each frame, with the ten busiest lanes in view at the start. */
async function perform(gesture: Gesture, frames: number): Promise<number[]> {
  const list = document.querySelector('[role="listbox"]') as HTMLElement;
  const { left, width } = (document.querySelector('.ruler') as HTMLElement).getBoundingClientRect();
  const shown = (): string => `${list.scrollTop} ${document.querySelector('.ruler')?.innerHTML}`;
  const wheel = (init: WheelEventInit): unknown =>
    list.dispatchEvent(
      new WheelEvent('wheel', { bubbles: true, cancelable: true, clientX: left + width / 2, ...init }),
    );
  const scrollTo = (top: number): unknown => {
    list.scrollTop = top;
    return list.dispatchEvent(new Event('scroll'));
  };
  const timeOf = (input: () => unknown): Promise<number> =>
    new Promise((resolve) =>
      requestAnimationFrame(() => {
        const start = performance.now();
        input();
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve(performance.now() - start);
        port2.postMessage(undefined);
      }),
    );

  await timeOf(() => scrollTo(0));
  await timeOf(() => wheel({ ctrlKey: true, deltaY: gesture === 'Pan' ? -100 : 0 }));
  const times: number[] = [];
  const views = new Set<string>();
  for (let frame = 0; frame < frames; frame++) {
    const direction = frame < frames / 2 ? 1 : -1;
    if (gesture === 'Scroll') times.push(await timeOf(() => scrollTo(list.scrollTop + direction * 30)));
    else if (gesture === 'Pan') times.push(await timeOf(() => wheel({ deltaX: direction * 3 })));
    else times.push(await timeOf(() => wheel({ ctrlKey: true, deltaY: direction * -20 })));
    views.add(shown());
  }
  if (views.size < frames / 3) throw new Error(`${gesture} did not move the view.`);
  return times;
}

export async function measureFrames({ panel, panelMeter }: Watched, gesture: Gesture): Promise<FrameCost> {
  let times: number[] = [];
  await panel.evaluate(perform, gesture, FRAMES / 2);
  const ms = await panelMeter.cpuMsOf(async () => {
    times = await panel.evaluate(perform, gesture, FRAMES);
  });
  return { cpuMs: ms / FRAMES, slowMs: quantile(times, 0.95) };
}
