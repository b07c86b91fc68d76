import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type SelectionNode,
  type ValueNode,
  valueFromASTUntyped,
} from '@0no-co/graphql.web';
import type { FieldName } from './types';

export type Selections = readonly SelectionNode[];

export interface SelectedField extends FieldName {
  /** Absent for a scalar. */
  selections?: SelectionNode[];
  /** False under a condition on some other type, which may or may not be an interface of this one. */
  isCertain: boolean;
}

function variablesIn(node: ValueNode): string[] {
  if (node.kind === 'Variable') return [node.name.value];
  if (node.kind === 'ListValue') return node.values.flatMap(variablesIn);
  return node.kind === 'ObjectValue' ? node.fields.flatMap((field) => variablesIn(field.value)) : [];
}

/** Says what an operation selects on an object, with its aliases, fragments and variables resolved. */
export class Selector {
  readonly root: Selections;

  private readonly fragments = new Map<string, FragmentDefinitionNode>();
  private readonly variables: Record<string, unknown>;
  private readonly known = new Map<Selections, Map<string | undefined, Map<string, SelectedField>>>();

  constructor({ definitions }: DocumentNode, variables: unknown) {
    const operation = definitions.find((node) => node.kind === 'OperationDefinition');
    for (const node of definitions) if (node.kind === 'FragmentDefinition') this.fragments.set(node.name.value, node);
    this.root = operation?.selectionSet.selections ?? [];
    this.variables = Object.assign(Object.create(null), variables);
    for (const { variable, defaultValue } of operation?.variableDefinitions ?? []) {
      const name = variable.name.value;
      if (defaultValue && this.variables[name] === undefined) this.variables[name] = valueFromASTUntyped(defaultValue);
    }
  }

  /** The fragment of that name or, with none given, the first. */
  fragment(name?: string): FragmentDefinitionNode | undefined {
    return name ? this.fragments.get(name) : [...this.fragments.values()][0];
  }

  /** By the name that each has in a result. */
  fields(selections: Selections, typename?: string): ReadonlyMap<string, SelectedField> {
    const byType = this.known.get(selections) ?? new Map<string | undefined, Map<string, SelectedField>>();
    let fields = byType.get(typename);
    if (!fields) {
      fields = this.collect(selections, typename);
      this.known.set(selections, byType.set(typename, fields));
    }
    return fields;
  }

  private collect(root: Selections, typename: string | undefined): Map<string, SelectedField> {
    const fields = new Map<string, SelectedField>();
    const spread = new Set<string>();
    // What is certain goes first, so that it wins an alias that another type uses for another field.
    const doubtful: Selections[] = [];
    const visit = (selections: Selections, isCertain: boolean): void => {
      for (const node of selections) {
        if (this.isSkipped(node)) continue;
        if (node.kind === 'Field') {
          this.addField(fields, node, isCertain);
          continue;
        }
        if (node.kind === 'FragmentSpread') {
          if (spread.has(node.name.value)) continue;
          spread.add(node.name.value);
        }
        const fragment = node.kind === 'FragmentSpread' ? this.fragments.get(node.name.value) : node;
        const inner = fragment?.selectionSet.selections ?? [];
        if (!fragment?.typeCondition || fragment.typeCondition.name.value === typename) visit(inner, isCertain);
        else doubtful.push(inner);
      }
    };
    visit(root, true);
    for (const selections of doubtful) visit(selections, false);
    return fields;
  }

  private addField(fields: Map<string, SelectedField>, node: FieldNode, isCertain: boolean): void {
    const name = node.name.value;
    const alias = node.alias?.value ?? name;
    let field = fields.get(alias);
    if (!field) {
      const given = node.arguments ?? [];
      // Like Graphcache, take a null argument for an absent one.
      const args = given
        .map(({ name, value }) => [name.value, valueFromASTUntyped(value, this.variables)])
        .filter(([, value]) => value != null);
      const argsUnder = new Map(given.map(({ name, value }) => [name.value, variablesIn(value)]));
      field = { name, args: args.length ? Object.fromEntries(args) : undefined, argsUnder, isCertain };
      fields.set(alias, field);
    }
    if (node.selectionSet && field.name === name)
      field.selections = [...new Set([...(field.selections ?? []), ...node.selectionSet.selections])];
  }

  private isSkipped({ directives }: SelectionNode): boolean {
    return !!directives?.some(({ name, arguments: args }) => {
      const condition = args?.[0] && valueFromASTUntyped(args[0].value, this.variables);
      return name.value === 'skip' ? condition === true : name.value === 'include' && condition === false;
    });
  }
}
