import { gzipSync } from 'node:zlib';
import { decodedMappings, TraceMap } from '@jridgewell/trace-mapping';
import { build, type Rolldown } from 'vite';
import { ROOT } from '../harness/paths.ts';
import { judged, printTable } from './report.ts';

const PARTS: Record<string, RegExp> = {
  'matching events to runs': /run-tracker|live-operations|tap-calls|watch-fetch|placement|observe-client/,
  'the log, batches and resume': /page-log|protocol\/(pack|messages|events)|page-hub/,
  'snapshots and stacks': /snapshots|stacks|fact-writer|contexts|debug-data|print-document|result-texts/,
  "the user's input and routes": /triggers|describe-element|watch-route/,
  'encoding any value': /encode-value/,
  'Run and overrides': /client-hook\/(actions|overrides)/,
  'the `redact` option': /protocol\/mask|redaction/,
};

/** All three exports of the main entry, minified, without wonka and urql. */
async function bundleHook(mode: 'development' | 'production'): Promise<Rolldown.OutputChunk> {
  const built = await build({
    root: ROOT,
    configFile: false,
    logLevel: 'silent',
    define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
    build: {
      write: false,
      target: 'es2022',
      sourcemap: 'hidden',
      lib: { entry: 'bench/app/uses-everything.ts', formats: ['es'] },
      rolldownOptions: { external: ['wonka', '@urql/core'], output: { minify: true, comments: false } },
    },
  });
  return (built as [Rolldown.RolldownOutput])[0].output[0];
}

const gzipped = (code: string): number => gzipSync(code, { level: 9 }).length;

function codeWithout({ code, map }: Rolldown.OutputChunk, modules: RegExp): string {
  const trace = new TraceMap(String(map));
  const lines = code.split('\n');
  return decodedMappings(trace)
    .flatMap((segments, line) =>
      segments.map(([column, source = -1], index) =>
        modules.test(trace.sources[source] ?? '') ? '' : lines[line]?.slice(column, segments[index + 1]?.[0]),
      ),
    )
    .join('');
}

export async function measurePageSize(): Promise<void> {
  const hook = await bundleHook('development');
  const [development, production] = [gzipped(hook.code), gzipped((await bundleHook('production')).code)];
  const bytes = (count: number): string => `${count.toLocaleString('en')} B`;
  printTable(
    'Size in the page',
    ['Build', 'Minified and gzipped'],
    [
      ['Production', judged(bytes(production), production <= 300, '300 B')],
      ['Development', judged(bytes(development), development <= 14_000, '14,000 B')],
      ...Object.entries(PARTS).map(([part, modules]) => [
        `Development, saved without ${part}`,
        bytes(development - gzipped(codeWithout(hook, modules))),
      ]),
    ],
  );
}
