/** Compiled code with its source map, as JSON. */
export interface Compiled {
  code: string;
  map: string;
}

interface Module {
  /** Its first line in the chunk, from 0. */
  line: number;
  /** The lines after the first, which it shares with the module before it. */
  body: string[];
}

interface Section {
  offset: { line: number; column: number };
  map: unknown;
}

const MODULE_START = /"(\[project\][^"]+)"[,:] ?\(*(?:function|__turbopack_context__|\{)/;

function modulesOf(chunk: string): Map<string, Module> {
  const modules = new Map<string, Module>();
  let current: Module | undefined;
  for (const [line, text] of chunk.split('\n').entries()) {
    const id = MODULE_START.exec(text)?.[1];
    if (id) {
      current = { line, body: [] };
      modules.set(id, current);
    } else current?.body.push(text);
  }
  return modules;
}

/** The parts of a chunk's map that belong to one module, for a copy of the module that starts at another line. */
const movedSections = (sections: Section[], { line, body }: Module, to: number): Section[] =>
  sections
    .filter(({ offset }) => offset.line >= line && offset.line <= line + body.length)
    .map(({ offset, map }) => ({ offset: { ...offset, line: offset.line - line + to }, map }));

/** A hot update is one module of a chunk, evaluated alone. The dev server serves only the whole chunk. */
export function cutOutUpdate({ code, map }: Compiled, url: string): Compiled {
  const id = new URL(decodeURI(url)).searchParams.get('id') ?? '';
  const module = modulesOf(code).get(id);
  if (!module) throw new Error('The chunk does not hold this module.');
  const sections = movedSections(JSON.parse(map).sections, module, 0);
  return { code: ['', ...module.body].join('\n'), map: JSON.stringify({ version: 3, sections }) };
}

/** An edit moves the other modules of a chunk, which the page goes on running. This maps those that are unchanged. */
export function mapEarlierChunk(earlier: string, { code, map }: Compiled): Compiled {
  const modules = modulesOf(code);
  const all: Section[] = JSON.parse(map).sections ?? [];
  const sections = [...modulesOf(earlier)].flatMap(([id, { line, body }]) => {
    const module = modules.get(id);
    return module?.body.join('\n') === body.join('\n') ? movedSections(all, module, line) : [];
  });
  return { code: earlier, map: JSON.stringify({ version: 3, sections }) };
}
