import {
  coerceInputValue,
  type DocumentNode,
  ExecutableDefinitionsRule,
  GraphQLError,
  type GraphQLInputType,
  GraphQLList,
  GraphQLNonNull,
  GraphQLScalarType,
  GraphQLSchema,
  isInputType,
  isNonNullType,
  Kind,
  KnownFragmentNamesRule,
  NoFragmentCyclesRule,
  NoUndefinedVariablesRule,
  type OperationDefinitionNode,
  parse,
  print,
  separateOperations,
  specifiedRules,
  specifiedScalarTypes,
  type TypeNode,
  UniqueFragmentNamesRule,
  UniqueVariableNamesRule,
  validate,
} from 'graphql';
import { isRecord } from '../../protocol/decode-value';
import { MASKED } from '../../protocol/mask';
import type { Actions } from '../../protocol/messages';
import { messageOf } from '../ui/notice';
import { type Range, readJson } from './json-text';

export type Part = 'document' | 'variables';

export interface Problem extends Range {
  part: Part;
  message: string;
  /** A `doubt` stops the request until the user insists, since a schema can be out of date. A `hint` never does. */
  weight: 'error' | 'doubt' | 'hint';
}

export interface CheckedRequest {
  problems: Problem[];
  /** Absent if any problem is an error. */
  request?: Omit<Actions['execute']['input'], 'policy'>;
}

const NO_SCHEMA = new GraphQLSchema({ assumeValid: true });
const RULES_WITHOUT_SCHEMA = [
  ExecutableDefinitionsRule,
  KnownFragmentNamesRule,
  NoFragmentCyclesRule,
  NoUndefinedVariablesRule,
  UniqueFragmentNamesRule,
  UniqueVariableNamesRule,
];
const RULES_WITH_SCHEMA = specifiedRules.filter((rule) => !RULES_WITHOUT_SCHEMA.includes(rule));
/** urql takes these out before it sends a document. */
const CLIENT_DIRECTIVE = /^Unknown directive "@(_\w+|populate)"/;

function inDocument(error: unknown, weight: Problem['weight']): Problem {
  const { nodes, positions } = error instanceof GraphQLError ? error : { nodes: [], positions: [] };
  const node = nodes?.[0];
  const place = ((node && 'name' in node && node.name) || node)?.loc;
  const from = place?.start ?? positions?.[0] ?? 0;
  return { part: 'document', from, to: place?.end ?? from + 1, message: messageOf(error), weight };
}

/** A type that is not known takes any value. */
function inputType(node: TypeNode, schema: GraphQLSchema | undefined): GraphQLInputType {
  if (node.kind === Kind.NON_NULL_TYPE) return new GraphQLNonNull(inputType(node.type, schema)) as GraphQLInputType;
  if (node.kind === Kind.LIST_TYPE) return new GraphQLList(inputType(node.type, schema));
  const name = node.name.value;
  const type = schema?.getType(name) ?? specifiedScalarTypes.find((scalar) => scalar.name === name);
  return isInputType(type) ? type : new GraphQLScalarType({ name });
}

function checkVariables(
  text: string,
  operation: OperationDefinitionNode | undefined,
  schema: GraphQLSchema | undefined,
): { variables: Record<string, unknown>; problems: Problem[] } {
  const { value: variables, names, faults } = readJson(text.trim() ? text : '{}');
  if (!faults.length && !isRecord(variables)) {
    faults.push({ from: 0, to: text.length, message: 'Variables are a JSON object, such as { "id": "1" }.' });
  }
  const problems = faults.map((fault): Problem => ({ ...fault, part: 'variables', weight: 'error' }));
  if (problems.length || !isRecord(variables) || !operation) return { variables: {}, problems };

  for (const { variable, type: typeNode, defaultValue } of operation.variableDefinitions ?? []) {
    const name = variable.name.value;
    const type = inputType(typeNode, schema);
    const place = names.get(name);
    names.delete(name);
    if (place) {
      coerceInputValue(variables[name], type, (path, _value, { message }) => {
        const at = [`$${name}`, ...path].join('.');
        problems.push({ ...place, part: 'variables', message: `${at}: ${message}`, weight: 'doubt' });
      });
    } else if (isNonNullType(type) && !defaultValue) {
      const message = `$${name} is required (${type}), but the variables do not give it.`;
      problems.push(inDocument(new GraphQLError(message, { nodes: variable }), 'doubt'));
    }
  }
  for (const [name, place] of names) {
    problems.push({ ...place, part: 'variables', message: `The operation declares no $${name}.`, weight: 'hint' });
  }
  return { variables, problems };
}

function maskedIn(part: Part, text: string): Problem[] {
  const from = text.indexOf(`"${MASKED}"`);
  const message = 'This value was masked. Type the real one.';
  return from < 0 ? [] : [{ part, from, to: from + MASKED.length + 2, message, weight: 'doubt' }];
}

/** The operation at the cursor, with the fragments that it needs. urql itself would always send the first. */
function pickOperation(ast: DocumentNode, cursor: number): [OperationDefinitionNode, DocumentNode] {
  const operations = ast.definitions.filter((node) => node.kind === Kind.OPERATION_DEFINITION);
  const operation = operations.findLast(({ loc }) => (loc?.start ?? 0) <= cursor) ?? operations[0];
  if (!operation) throw new Error('There is no query, mutation or subscription to run.');
  const fragments = ast.definitions.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION);
  const [own] = Object.values(separateOperations({ ...ast, definitions: [operation, ...fragments] }));
  return [operation, own as DocumentNode];
}

export function checkRequest(texts: Record<Part, string>, cursor: number, schema?: GraphQLSchema): CheckedRequest {
  const problems: Problem[] = [];
  let operation: OperationDefinitionNode | undefined;
  let document = '';
  try {
    if (!texts.document.trim()) throw new Error('Write a query, mutation or subscription first.');
    const [picked, ast] = pickOperation(parse(texts.document), cursor);
    operation = picked;
    document = print(ast);
    for (const error of validate(NO_SCHEMA, ast, RULES_WITHOUT_SCHEMA)) problems.push(inDocument(error, 'error'));
    for (const error of schema && !problems.length ? validate(schema, ast, RULES_WITH_SCHEMA) : []) {
      if (!CLIENT_DIRECTIVE.test(error.message)) problems.push(inDocument(error, 'doubt'));
    }
    if (document.includes(MASKED)) problems.push(...maskedIn('document', texts.document));
  } catch (error) {
    problems.push(inDocument(error, 'error'));
  }
  const { variables, problems: ofVariables } = checkVariables(texts.variables, operation, schema);
  problems.push(...ofVariables, ...maskedIn('variables', texts.variables));
  if (!operation || problems.some(({ weight }) => weight === 'error')) return { problems };
  return { problems, request: { kind: operation.operation, document, variables } };
}
