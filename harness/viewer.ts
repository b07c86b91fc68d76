import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { LensBrowser, Tab } from './browser.ts';
import { pageDriver } from './drivers/page.ts';
import { Panel, SIZES } from './panel.ts';
import { distPath } from './paths.ts';
import { until } from './until.ts';

export interface ViewerProcess {
  /** With its token. */
  address: string;
  /** For `connectViewer`. */
  appUrl: string;
  port: number;
  /** Everything that it has printed. */
  output(): string;
  kill(): Promise<void>;
}

/** Runs the built `urql-lens` command. With no `port` it takes a free one. */
export async function runViewer({ port = 0, args = [] as string[] } = {}): Promise<ViewerProcess> {
  const child = spawn(process.execPath, [distPath('package', 'cli.js'), '--port', String(port), ...args]);
  const closed = once(child, 'close');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      output += chunk;
    });
  }
  const kill = async (): Promise<void> => {
    child.kill('SIGKILL');
    await closed;
  };
  const address = await until(() => {
    if (child.exitCode !== null) throw new Error(`The viewer did not start: ${output}`);
    return /(http:\S+#token=\w+)\s/.exec(output)?.[1];
  }, "the viewer's address").catch((error) => kill().then(() => Promise.reject(error)));
  const url = new URL(address);
  return { address, appUrl: url.origin, port: Number(url.port), output: () => output, kill };
}

/** Opens the viewer's page in a window of its own, to be driven like the extension's panel. It cannot `download`. */
export async function openViewerPage(browser: LensBrowser, address: string): Promise<Tab & { panel: Panel }> {
  const tab = await browser.openTab(address);
  const panel = new Panel(pageDriver(tab.page), join(tmpdir(), 'urql-lens-no-downloads'));
  await panel.waitFor('.app');
  await panel.setSize(SIZES.large);
  return { ...tab, panel };
}
