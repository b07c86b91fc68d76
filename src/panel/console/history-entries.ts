import { type ASTNode, Kind, parse, visit } from 'graphql';
import * as v from 'valibot';
import { createMasker, type IsSecret, MASKED } from '../../protocol/mask';
import { prettifyJson } from './prettify';

const MAX_ENTRIES = 30;
const MAX_ENTRY_CHARS = 100_000;

/** Only the document is needed, so that an entry from any release can be read. */
const entrySchema = v.object({
  document: v.string(),
  variables: v.fallback(v.string(), ''),
  policy: v.fallback(v.string(), ''),
  kind: v.fallback(v.picklist(['query', 'mutation', 'subscription']), 'query'),
  label: v.fallback(v.string(), 'unnamed'),
});

export type HistoryEntry = v.InferOutput<typeof entrySchema>;

export const readEntries = (stored: unknown): HistoryEntry[] =>
  (Array.isArray(stored) ? stored : []).flatMap((item) => {
    const entry = v.safeParse(entrySchema, item);
    return entry.success ? entry.output : [];
  });

function nameGiven(node: ASTNode): string | undefined {
  if (node.kind === Kind.VARIABLE_DEFINITION) return node.variable.name.value;
  return node.kind === Kind.ARGUMENT || node.kind === Kind.OBJECT_FIELD ? node.name.value : undefined;
}

/** A value is a credential by its own name, or by that of the argument that takes it, as in `password: $p`. */
export function withoutCredentials(entry: HistoryEntry, isSecret: IsSecret): HistoryEntry {
  const ast = parse(entry.document);
  const secretVariables = new Set<string>();
  const isHidden: IsSecret = (name) => isSecret(name) || secretVariables.has(name);
  const forEachSecret = (kinds: Kind[], action: (node: ASTNode) => void): void => {
    visit(ast, {
      enter(node, _key, parent, _path, ancestors) {
        if (!kinds.includes(node.kind)) return;
        const names = [...ancestors, parent].map((outer) => outer && 'kind' in outer && nameGiven(outer));
        if (names.some((name) => name && isHidden(name))) action(node);
      },
    });
  };
  forEachSecret([Kind.VARIABLE], (node) => node.kind === Kind.VARIABLE && secretVariables.add(node.name.value));
  let document = '';
  let end = 0;
  forEachSecret([Kind.STRING, Kind.INT, Kind.FLOAT], ({ loc }) => {
    document += `${entry.document.slice(end, loc?.start)}"${MASKED}"`;
    end = loc?.end ?? end;
  });
  const masker = createMasker(isHidden);
  const variables = entry.variables.trim() && masker.value(entry.variables);
  return {
    ...entry,
    document: masker.text(document + entry.document.slice(end)),
    variables: variables === entry.variables ? variables : prettifyJson(variables),
  };
}

/** Newest first, and each request once. */
export function withEntry(entries: HistoryEntry[], entry: HistoryEntry): HistoryEntry[] {
  const { document, variables, label } = entry;
  if (document.length + variables.length > MAX_ENTRY_CHARS) return entries;
  const others = entries.filter(
    (old) => old.document !== document || old.variables !== variables || old.label !== label,
  );
  return [entry, ...others].slice(0, MAX_ENTRIES);
}
