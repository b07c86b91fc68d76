const SLICE_MS = 6;

/** Lets input and drawing have their turn. Unlike a timer, a message is not slowed down in a hidden panel. */
export function yieldToBrowser(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}

/** Takes the steps in short slices, each in a task of its own. Gives nothing if they stop being wanted. */
export async function inSlices<Outcome>(
  steps: Iterator<void, Outcome>,
  isWanted: () => boolean,
): Promise<{ outcome: Outcome } | undefined> {
  while (isWanted()) {
    const deadline = performance.now() + SLICE_MS;
    let step = steps.next();
    while (!step.done && performance.now() < deadline) step = steps.next();
    if (step.done) return { outcome: step.value };
    await yieldToBrowser();
  }
  return undefined;
}
