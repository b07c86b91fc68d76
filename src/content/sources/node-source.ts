import type { SourceFile } from '../../protocol/sources';

interface MapPayload {
  sources?: (string | null)[];
  sections?: { map: MapPayload }[];
}

const sourcesOf = ({ sources = [], sections = [] }: MapPayload): string[] => [
  ...sources.filter((source) => source !== null),
  ...sections.flatMap(({ map }) => sourcesOf(map)),
];

/**
 * Gives the source map that Node holds for code that it has run. It opens no file and fetches nothing, so whoever
 * asks can learn nothing else about the machine. Node's modules are not imported, because pages bundle this file too.
 */
export function readNodeSource(url: string): SourceFile {
  const { process } = globalThis;
  if (!process?.getBuiltinModule) throw new Error('This runtime cannot give its source maps.');
  const modules = process.getBuiltinModule('node:module');
  const { statSync } = process.getBuiltinModule('node:fs');
  const { fileURLToPath } = process.getBuiltinModule('node:url');
  const pathOf = (address: string): string => (address.startsWith('file:') ? fileURLToPath(address) : address);
  const changedAt = (path: string): number => {
    try {
      return statSync(path).mtimeMs;
    } catch {
      // A bundler makes up sources of its own, such as `Button.jsx/proxy.mjs`.
      return 0;
    }
  };

  const payload = modules.findSourceMap(url)?.payload;
  const sources = payload ? sourcesOf(payload).map(pathOf) : [];
  const isFile = /^(file:|\/|[a-z]:\\)/i.test(url);
  // Where a file is compiled in place, as by tsx, Node has applied its map to the stack already.
  if (payload && !(isFile && !url.includes('?') && sources.includes(pathOf(url)))) {
    const own = sources.filter((path) => !path.includes('node_modules'));
    const since = Math.max(0, ...own.map(changedAt));
    return { map: JSON.stringify(payload), since };
  }
  // Vite evaluates compiled code under the original's path, and Node knows no such module.
  const isLoadedByNode = url.startsWith('file:') || url in modules.createRequire(process.execPath).cache;
  if (isFile && !url.includes('?') && (isLoadedByNode || process.sourceMapsEnabled)) return { isOriginal: true };
  throw new Error('Node holds no source map for this code.');
}
