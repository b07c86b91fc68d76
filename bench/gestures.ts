export type Gesture = 'Scroll' | 'Pan' | 'Zoom';

/** Runs in the panel. Makes one step of the gesture in each frame, there and back again. */
export async function perform(gesture: Gesture, frames: number): Promise<void> {
  const scroller = document.querySelector('[role="tabpanel"] :is(.list, .scroll)') as HTMLElement;
  const ruler = document.querySelector('.ruler');
  const { left = 0, width = 0 } = ruler?.getBoundingClientRect() ?? {};
  const wheel = (init: WheelEventInit): unknown =>
    scroller.dispatchEvent(
      new WheelEvent('wheel', { bubbles: true, cancelable: true, clientX: left + width / 2, ...init }),
    );
  const inFrame = (input: () => unknown): Promise<void> =>
    new Promise((resolve) =>
      requestAnimationFrame(() => {
        input();
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve(port1.close());
        port2.postMessage(undefined);
      }),
    );

  // A short list is scrolled in smaller steps, so that every frame moves it.
  const step = Math.min(30, Math.floor((scroller.scrollHeight - scroller.clientHeight) / (frames / 2)));
  const away = scroller.scrollTop > step * (frames / 2) ? -1 : 1;
  if (gesture === 'Pan') await inFrame(() => wheel({ ctrlKey: true, deltaY: -100 }));
  const views = new Set<string>();
  for (let frame = 0; frame < frames; frame++) {
    const direction = frame < frames / 2 ? 1 : -1;
    await inFrame(() => {
      if (gesture === 'Pan') return wheel({ deltaX: direction * 3 });
      if (gesture === 'Zoom') return wheel({ ctrlKey: true, deltaY: direction * -20 });
      scroller.scrollTop += away * direction * step;
      return scroller.dispatchEvent(new Event('scroll'));
    });
    views.add(`${scroller.scrollTop} ${ruler?.innerHTML}`);
  }
  if (gesture !== 'Scroll') await inFrame(() => wheel({ ctrlKey: true, deltaY: 1000 }));
  if (views.size < frames / 3) throw new Error(`${gesture} did not move the view.`);
}
