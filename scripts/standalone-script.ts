import { build, type Plugin, type Rolldown } from 'vite';

/** Adds a script that the manifest does not name, as one file with no imports, so that it can run synchronously. */
export function standaloneScript(entry: string, fileName: string, mode: string): Plugin {
  return {
    name: `standalone-script:${fileName}`,
    async generateBundle() {
      const built = await build({
        configFile: false,
        logLevel: 'warn',
        mode,
        publicDir: false,
        build: { write: false, target: 'es2022', rolldownOptions: { input: entry, output: { format: 'iife' } } },
      });
      this.emitFile({ type: 'asset', fileName, source: (built as Rolldown.RolldownOutput).output[0].code });
    },
  };
}
