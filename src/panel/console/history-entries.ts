import { type ASTNode, Kind, parse, visit } from 'graphql';
import * as v from 'valibot';
import type { CredentialRules } from '../../protocol/credentials';
import { createMasker, MASKED } from '../../protocol/mask';
import { rulesForDocument, VARIABLES } from '../../protocol/renamed-secrets';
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

/** A value is a credential by its shape, its own name, or that of the argument that takes it, as in `password: $p`. */
export function withoutCredentials(entry: HistoryEntry, general: CredentialRules): HistoryEntry {
  const rules = rulesForDocument(general, entry.document);
  let document = '';
  let end = 0;
  visit(parse(entry.document), {
    enter(node, _key, parent, _path, ancestors) {
      if (node.kind !== Kind.STRING && node.kind !== Kind.INT && node.kind !== Kind.FLOAT) return;
      const path = [...ancestors, parent].flatMap((outer) => (outer && 'kind' in outer ? namesGiven(outer) : []));
      if (!node.loc || !rules.at(path, node.kind === Kind.STRING ? node.value : Number(node.value))) return;
      document += `${entry.document.slice(end, node.loc.start)}"${MASKED}"`;
      end = node.loc.end;
    },
  });
  const variables = entry.variables.trim() && createMasker(rules, undefined, VARIABLES).value(entry.variables);
  return {
    ...entry,
    document: createMasker(rules).text(document + entry.document.slice(end)),
    variables: variables === entry.variables ? variables : prettifyJson(variables),
  };
}

function namesGiven(node: ASTNode): string[] {
  if (node.kind === Kind.VARIABLE_DEFINITION) return [...VARIABLES, node.variable.name.value];
  return node.kind === Kind.ARGUMENT || node.kind === Kind.OBJECT_FIELD ? [node.name.value] : [];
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
