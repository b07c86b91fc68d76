import fc from 'fast-check';
import { buildSchema, introspectionFromSchema, parse, print } from 'graphql';
import { describe, expect, test } from 'vitest';
import { checkRequest } from '../src/panel/console/check-request';
import { readEntries, withEntry, withoutCredentials } from '../src/panel/console/history-entries';
import { prettifyDocument, prettifyJson } from '../src/panel/console/prettify';
import { readSchemaFile } from '../src/panel/console/read-schema';
import { isCredentialName } from '../src/protocol/credentials';
import { MASKED } from '../src/protocol/mask';

const SDL =
  'type Todo { id: ID!, text: String } input Filter { done: Boolean! } type Query { todo(id: ID!): Todo, todos(filter: Filter): [Todo] }';
const TODO = 'query Todo($id: ID!) { todo(id: $id) { id } }';

describe('checking a request', () => {
  /** Each problem as its weight, the text that is underlined, and its message. */
  function problems(document, variables = '', schema = undefined) {
    const texts = { document, variables };
    const checked = checkRequest(texts, 0, schema);
    expect(!checked.request).toBe(checked.problems.some(({ weight }) => weight === 'error'));
    return checked.problems.map(
      ({ weight, part, from, to, message }) => `${weight} «${texts[part].slice(from, to)}» ${message}`,
    );
  }

  test.each([
    ['', '', /^error «» Write a query/],
    ['{ todos { id ) }', '', /^error «\)» Syntax Error/],
    ['fragment F on Todo { id }', '', /^error .* no query, mutation or subscription/],
    ['{ todos { ...Missing } }', '', /^error «Missing» Unknown fragment/],
    ['{ todo(id: $id) { id } }', '', /^error «id» Variable "\$id" is not defined/],
    [TODO, '{ id: 1 }', /^error .* This is not JSON/],
    [TODO, '[1]', /^error «\[1\]» Variables are a JSON object/],
    [TODO, '{ "id": 1, "id": 2 }', /^error «"id"» "id" is given twice/],
    [TODO, '{ "id": 9007199254740993 }', /^error «9007199254740993» .* too large/],
    [TODO, '', /^doubt «id» \$id is required/],
    [TODO, '{ "id": true }', /^doubt «"id"» \$id: ID cannot represent/],
    [TODO, `{ "id": "${MASKED}" }`, /^doubt .* was masked/],
    [TODO, '{ "id": 1, "page": 2 }', /^hint «"page"» The operation declares no \$page/],
  ])('%j with %j', (document, variables, problem) => {
    expect(problems(document, variables)).toEqual([expect.stringMatching(problem)]);
  });

  test('a schema adds fields and input types, and lets urql’s own directives by', () => {
    const schema = buildSchema(SDL);
    const filtered = 'query ($f: Filter) { todos(filter: $f) { id txet } }';
    expect(problems(filtered, '{ "f": { "done": 1 } }')).toEqual([]);
    expect(problems(filtered, '{ "f": { "done": 1 } }', schema)).toEqual([
      expect.stringMatching(/^doubt «txet» .* Did you mean "text"/),
      expect.stringMatching(/^doubt «"f"» \$f\.done: Boolean cannot/),
    ]);
    expect(problems('{ todos { text @_optional } }', '', schema)).toEqual([]);
  });

  test('the operation at the cursor is sent, with only its own fragments', () => {
    const document = 'query A { ...F } mutation B { ...G } fragment F on Query { a } fragment G on Mutation { b }';
    const at = (cursor) => checkRequest({ document, variables: '' }, cursor).request;
    expect(at(3).document).toBe(print(parse('query A { ...F } fragment F on Query { a }')));
    expect(at(document.indexOf('B'))).toEqual({
      kind: 'mutation',
      document: print(parse('mutation B { ...G } fragment G on Mutation { b }')),
      variables: {},
    });
  });
});

describe('prettify', () => {
  test('keeps each comment in its place', () => {
    expect(prettifyDocument('# top\nquery { a # after a\n # above b\n b{c}} # end')).toBe(
      '# top\n{\n  a # after a\n  # above b\n  b {\n    c\n  }\n} # end',
    );
  });

  test('never changes what a document means, nor loses a comment', () => {
    const tokens = 'query Q ( $a : [ Int ! ] = [ 1 ] ) { x : a ( b : { c : "#d" } ) @e { ... on T { f } } }'.split(' ');
    const gaps = fc.array(fc.constantFrom(' ', '\n', ' # note\n', '\n#note\n'), {
      minLength: tokens.length,
      maxLength: tokens.length,
    });
    fc.assert(
      fc.property(gaps, (gap) => {
        const text = tokens.map((token, index) => token + gap[index]).join('');
        const pretty = prettifyDocument(text);
        expect(print(parse(pretty))).toBe(print(parse(text)));
        expect(pretty.split('note').length).toBe(text.split('note').length);
      }),
      { seed: 1 },
    );
  });

  test('lays JSON out as JSON.stringify does, without rounding a number', () => {
    fc.assert(
      fc.property(fc.jsonValue(), (value) => prettifyJson(JSON.stringify(value)) === JSON.stringify(value, null, 2)),
      { seed: 1 },
    );
    expect(prettifyJson('[9007199254740993]')).toBe('[\n  9007199254740993\n]');
  });
});

describe('the history', () => {
  const entry = (document, variables = '') => ({ document, variables, policy: '', kind: 'query', label: 'Q' });

  test('holds no credential, whether it is named by a variable, an argument or a field', () => {
    const typed = entry(
      'mutation ($p: String, $in: In, $name: String) { a(password: $p, b: $in, c: $name) d(in: { password: "hunter3" }) }',
      '{ "p": "hunter1", "in": { "password": "hunter2" }, "name": "Ada" }',
    );
    const kept = withoutCredentials(typed, isCredentialName);
    expect(JSON.stringify(kept)).not.toContain('hunter');
    expect(JSON.parse(kept.variables)).toEqual({ p: MASKED, in: { password: MASKED }, name: 'Ada' });
    expect(kept.document).toBe(typed.document.replace('hunter3', MASKED));
  });

  test('has the newest 30 requests, each once', () => {
    const numbers = [...Array(40).keys(), 38];
    const entries = numbers.reduce((list, number) => withEntry(list, entry(`{ a${number} }`)), []);
    expect(entries).toHaveLength(30);
    expect(entries.slice(0, 3).map(({ document }) => document)).toEqual(['{ a38 }', '{ a39 }', '{ a37 }']);
  });

  test('reads what it can of damaged storage', () => {
    expect(readEntries('text')).toEqual([]);
    expect(readEntries([null, { variables: '' }, { document: '{ a }', kind: 7 }])).toEqual([
      { ...entry('{ a }'), label: 'unnamed' },
    ]);
  });
});

describe('a schema file', () => {
  const introspection = introspectionFromSchema(buildSchema(SDL));

  test.each([
    ['SDL', SDL],
    ['an introspection result', JSON.stringify(introspection)],
    ['a whole response', JSON.stringify({ data: introspection })],
  ])('can be %s', (_, text) => {
    expect(Object.keys(readSchemaFile('schema', text).getQueryType().getFields())).toEqual(['todo', 'todos']);
  });

  test.each([
    ['', /Syntax Error/],
    ['type Query {\n a: }', /Syntax Error.*\(line 2\)/],
    ['type Todo { id: ID }', /no Query type/],
    ['{ "name": "package" }', /no __schema field/],
    ['{ "__schema": {', /JSON/],
  ])('%j is refused by name, with the reason', (text, reason) => {
    const read = () => readSchemaFile('api.graphql', text);
    expect(read).toThrow(/^api\.graphql is neither/);
    expect(read).toThrow(reason);
  });
});
