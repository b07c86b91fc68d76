import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'vite';

/** Solid and its urql binding as a browser gets them. Node would get the server's build, in which nothing reacts. */
export async function loadSolid() {
  // Inside the checkout, so that the bundle finds urql.
  mkdirSync('node_modules/.cache', { recursive: true });
  const folder = mkdtempSync(resolve('node_modules/.cache/solid-'));
  try {
    const entry = join(folder, 'entry.js');
    writeFileSync(
      entry,
      `export { createComponent, createRoot, createSignal, onCleanup, onMount } from 'solid-js';
      export { createMutable } from 'solid-js/store';
      export { createMutation, createQuery, createSubscription, Provider } from '@urql/solid';`,
    );
    await build({
      configFile: false,
      logLevel: 'silent',
      publicDir: false,
      build: {
        outDir: join(folder, 'out'),
        lib: { entry, formats: ['es'], fileName: () => 'urql-solid.mjs' },
        rolldownOptions: { external: ['wonka', '@urql/core'] },
      },
    });
    return await import(join(folder, 'out/urql-solid.mjs'));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
