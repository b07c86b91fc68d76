import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join, relative, sep } from 'node:path';
import { unzipSync, type Zippable, zipSync } from 'fflate';

/** A fixed date, so that the same files always make the same archive. */
const MODIFIED = new Date(2000, 0, 1);

/** The files under a folder, as sorted paths from `root` with forward slashes. */
export async function listFiles(root: string, folder = '.'): Promise<string[]> {
  const entries = await readdir(join(root, folder), { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => entry.isFile())
    .map((entry) => relative(root, join(entry.parentPath, entry.name)).replaceAll(sep, '/'))
    .sort();
}

export async function zip(archive: string, root: string, files: string[]): Promise<void> {
  const contents: Zippable = {};
  for (const file of files) contents[file] = await readFile(join(root, file));
  await writeFile(archive, zipSync(contents, { level: 9, mtime: MODIFIED }));
}

export async function unzip(archive: string, root: string): Promise<void> {
  for (const [file, bytes] of Object.entries(unzipSync(await readFile(archive)))) {
    await mkdir(dirname(join(root, file)), { recursive: true });
    await writeFile(join(root, file), bytes);
  }
}
