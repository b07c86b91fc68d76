import { readdir, readFile } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
};

export interface Content {
  type: string;
  body: string | Uint8Array;
}

/** Reads the page's files once, by their paths in a URL. So no request ever names a file on disk. */
export async function readPageFiles(folder: string): Promise<Map<string, Content>> {
  const files = new Map<string, Content>();
  const paths = await readdir(folder, { recursive: true }).catch((): string[] => []);
  if (!paths.includes('index.html'))
    throw new Error(`The viewer's page is missing from ${folder}. Reinstall urql-lens.`);
  for (const path of paths) {
    const type = TYPES[extname(path)];
    const url = path === 'index.html' ? '/' : `/${path.replaceAll(sep, '/')}`;
    if (type) files.set(url, { type, body: await readFile(join(folder, path)) });
  }
  return files;
}
