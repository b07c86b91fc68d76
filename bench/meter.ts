import type { Browser, CDPSession, Page, Target } from 'puppeteer-core';

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** CPU time in microseconds. */
  tdur?: number;
}

const MARK = 'urql-lens-bench';

/** Reads one renderer's main thread: its CPU time, which other processes' load does not swell, and its heap. */
export class Meter {
  private constructor(
    private readonly session: CDPSession,
    private readonly browser: Browser,
  ) {}

  static async on(target: Page | Target): Promise<Meter> {
    const session = await target.createCDPSession();
    await session.send('Performance.enable', { timeDomain: 'threadTicks' });
    return new Meter(session, target.browser());
  }

  /** Everything that the thread does meanwhile counts: timers, messages, content scripts and garbage collection. */
  async cpuMsOf(work: () => Promise<unknown>): Promise<number> {
    const before = await this.cpuMs();
    await work();
    return (await this.cpuMs()) - before;
  }

  /** The CPU time of the longest task that the thread runs meanwhile, from a trace. */
  async longestTaskOf(work: () => Promise<unknown>): Promise<number> {
    const tracer = await this.browser.target().createCDPSession();
    const events: TraceEvent[] = [];
    tracer.on('Tracing.dataCollected', ({ value }) => {
      for (const event of value) events.push(event as unknown as TraceEvent);
    });
    const includedCategories = ['disabled-by-default-devtools.timeline', 'blink.user_timing'];
    await tracer.send('Tracing.start', { traceConfig: { includedCategories, excludedCategories: ['*'] } });
    await work();
    // The trace holds every thread of every process. This mark tells which is ours.
    await this.session.send('Runtime.evaluate', { expression: `performance.mark('${MARK}')` });
    const ended = new Promise((resolve) => tracer.once('Tracing.tracingComplete', resolve));
    await tracer.send('Tracing.end');
    await ended;
    await tracer.detach();
    const mark = events.find(({ name }) => name === MARK);
    const tasks = events.filter(({ name, pid, tid }) => name === 'RunTask' && pid === mark?.pid && tid === mark.tid);
    if (!tasks.length) throw new Error('The trace shows no tasks.');
    return tasks.reduce((longest, { tdur = 0 }) => Math.max(longest, tdur / 1000), 0);
  }

  async collectGarbage(): Promise<void> {
    await this.session.send('HeapProfiler.collectGarbage');
  }

  /** What is left after garbage collection, with the strings and buffers that lie outside the heap. */
  async heapBytes(): Promise<number> {
    await this.collectGarbage();
    await this.collectGarbage();
    const { usedSize, backingStorageSize } = await this.session.send('Runtime.getHeapUsage');
    return usedSize + backingStorageSize;
  }

  private async cpuMs(): Promise<number> {
    const { metrics } = await this.session.send('Performance.getMetrics');
    const seconds = metrics.find(({ name }) => name === 'ThreadTime')?.value;
    if (seconds === undefined) throw new Error('This browser does not report thread time.');
    return seconds * 1000;
  }
}
