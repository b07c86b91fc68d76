import { type DocumentNode, type OperationDefinitionNode, parse, type SelectionNode } from '@0no-co/graphql.web';
import type { RunInfo } from '../protocol/events';

export interface DocumentInfo {
  text: string;
  /** Absent for a persisted document, and for text that does not parse. */
  ast?: DocumentNode;
  name?: string;
  rootFields: string[];
  label: string;
}

function fieldNames(selections: readonly SelectionNode[], ast: DocumentNode, visited: Set<string>): string[] {
  return selections.flatMap((selection) => {
    if (selection.kind === 'Field') return selection.name.value;
    if (selection.kind === 'InlineFragment') return fieldNames(selection.selectionSet.selections, ast, visited);
    const name = selection.name.value;
    if (visited.has(name)) return [];
    visited.add(name);
    const fragment = ast.definitions.find((node) => node.kind === 'FragmentDefinition' && node.name.value === name);
    return fragment?.kind === 'FragmentDefinition' ? fieldNames(fragment.selectionSet.selections, ast, visited) : [];
  });
}

const mainOperation = (ast: DocumentNode): OperationDefinitionNode | undefined =>
  ast.definitions.find((node) => node.kind === 'OperationDefinition');

export function describeDocument({
  document: text,
  documentId,
  kind,
}: Pick<RunInfo, 'document' | 'documentId' | 'kind'>): DocumentInfo {
  const fallback = documentId ?? `unnamed ${kind}`;
  try {
    const ast = parse(text, { noLocation: true });
    const operation = mainOperation(ast);
    const name = operation?.name?.value;
    const fields = [...new Set(fieldNames(operation?.selectionSet.selections ?? [], ast, new Set()))];
    const rootFields = fields.length > 1 ? fields.filter((field) => field !== '__typename') : fields;
    return {
      text,
      ast,
      name,
      rootFields,
      label: name ?? (rootFields.length ? `{ ${rootFields.join(', ')} }` : fallback),
    };
  } catch {
    // A persisted document may keep its name and nothing else.
    const name = /^\s*(?:query|mutation|subscription)\s+(\w+)/m.exec(text)?.[1];
    return { text, name, rootFields: [], label: name ?? fallback };
  }
}
