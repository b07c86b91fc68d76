import { crx, type ManifestV3Export } from '@crxjs/vite-plugin';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import { type BrowserName, distPath } from './harness/paths.ts';
import manifest from './manifest.json' with { type: 'json' };
import packageJson from './package.json' with { type: 'json' };
import { noInnerHtml } from './scripts/no-inner-html.ts';
import { standaloneScript } from './scripts/standalone-script.ts';
import { DETECT_SCRIPT, GATE_SCRIPT } from './src/protocol/detection.ts';

/**
 * Each browser warns about the other's keys, and Firefox runs an event page where Chrome runs a worker.
 * Firefox takes a content script's matches as host permissions, so it needs no others.
 */
function manifestFor(browser: BrowserName): ManifestV3Export {
  const {
    background,
    browser_specific_settings,
    host_permissions,
    message_serialization,
    minimum_chrome_version,
    ...shared
  } = manifest;
  const own =
    browser === 'chrome'
      ? { background, host_permissions, message_serialization, minimum_chrome_version }
      : { background: { scripts: [background.service_worker] }, browser_specific_settings };
  return { ...shared, ...own, version: packageJson.version } as ManifestV3Export;
}

export default defineConfig(({ mode }) => {
  const browser = mode === 'firefox' ? 'firefox' : 'chrome';
  // The default loader imports a content script asynchronously, too late for the page's first script.
  const standaloneFiles = manifest.content_scripts.flatMap((script) => script.js);
  return {
    plugins: [
      react(),
      noInnerHtml(),
      standaloneScript('src/detect/index.ts', DETECT_SCRIPT, browser),
      browser === 'firefox' && standaloneScript('src/detect/gate.ts', GATE_SCRIPT, browser),
      crx({ manifest: manifestFor(browser), browser, contentScripts: { standaloneFiles } }),
    ],
    resolve: { tsconfigPaths: true },
    define: { 'process.env.NODE_ENV': '"production"' },
    build: {
      outDir: distPath(browser),
      emptyOutDir: true,
      target: 'es2022',
      modulePreload: false,
      reportCompressedSize: false,
      chunkSizeWarningLimit: 1000,
      rolldownOptions: { input: { panel: 'src/extension/panel.html' } },
    },
  };
});
