import {
  astFromValue,
  type GraphQLArgument,
  type GraphQLNamedType,
  type GraphQLSchema,
  type GraphQLType,
  getNamedType,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isObjectType,
  isUnionType,
  print,
} from 'graphql';
import { Fragment, type ReactNode, useMemo } from 'react';
import { Section } from '../ui/layout';
import { useMore } from '../ui/use-more';
import { showType } from './side';

const PAGE = 200;

/** A field, an argument or an enum value. */
interface Member {
  name: string;
  description?: string | null;
  deprecationReason?: string | null;
  type?: GraphQLType;
  args?: readonly GraphQLArgument[];
}

/** A type or, with a `member`, one of its members. */
interface Entry {
  type: GraphQLNamedType;
  member?: Member;
}

function membersOf(type: GraphQLNamedType): readonly Member[] {
  if (isEnumType(type)) return type.getValues();
  return 'getFields' in type ? Object.values(type.getFields()) : [];
}

function keywordOf(type: GraphQLNamedType): string {
  if (isObjectType(type)) return 'type';
  if (isInterfaceType(type)) return 'interface';
  if (isUnionType(type)) return 'union';
  if (isEnumType(type)) return 'enum';
  return isInputObjectType(type) ? 'input' : 'scalar';
}

function defaultOf({ defaultValue, type }: GraphQLArgument): string {
  try {
    const literal = astFromValue(defaultValue, type);
    return literal ? ` = ${print(literal)}` : '';
  } catch {
    // An object for a custom scalar has no literal.
    return ` = ${JSON.stringify(defaultValue)}`;
  }
}

function TypeLink({ type }: { type: GraphQLType }): ReactNode {
  const { name } = getNamedType(type);
  const [before, after] = String(type).split(name);
  return (
    <>
      {before}
      <button type="button" className="link" onClick={() => showType(name)}>
        {name}
      </button>
      {after}
    </>
  );
}

function Signature({ member: { name, args, type } }: { member: Member }): ReactNode {
  return (
    <>
      <span className="token-key">{name}</span>
      {args?.map((argument, index) => (
        <span key={argument.name} title={argument.description ?? undefined}>
          {index ? ', ' : '('}
          {argument.name}: <TypeLink type={argument.type} />
          {defaultOf(argument)}
          {index === args.length - 1 && ')'}
        </span>
      ))}
      {type && ': '}
      {type && <TypeLink type={type} />}
    </>
  );
}

function Entries({ entries, showsOwner }: { entries: Entry[]; showsOwner?: boolean }): ReactNode {
  const [shown, more] = useMore(entries, PAGE);
  return (
    <ul className="schema-entries">
      {shown.map(({ type, member }) => (
        <li key={`${type.name}.${member?.name}`} className="schema-entry" data-testid="schema-entry">
          <code>
            {!member && <span className="token-keyword">{keywordOf(type)} </span>}
            {(!member || showsOwner) && <TypeLink type={type} />}
            {member && showsOwner && '.'}
            {member && <Signature member={member} />}
          </code>{' '}
          {member?.deprecationReason && <span className="text-warning">Deprecated: {member.deprecationReason} </span>}
          <span className="muted">{(member ?? type).description}</span>
        </li>
      ))}
      {more && <li>{more}</li>}
    </ul>
  );
}

const entriesOf = (type: GraphQLNamedType): Entry[] => membersOf(type).map((member) => ({ type, member }));

const ownTypes = (schema: GraphQLSchema): GraphQLNamedType[] =>
  Object.values(schema.getTypeMap())
    .filter(({ name }) => !name.startsWith('__'))
    .sort((a, b) => a.name.localeCompare(b.name));

/** Names that start with the text come first, then names that contain it, then descriptions. */
function search(entries: Entry[], text: string): Entry[] {
  const ranks: Entry[][] = [[], [], []];
  for (const entry of entries) {
    const { name, description } = entry.member ?? entry.type;
    const full = text.includes('.') ? `${entry.type.name}.${entry.member?.name ?? ''}` : name;
    const at = full.toLowerCase().indexOf(text);
    if (at >= 0) ranks[Math.min(at, 1)]?.push(entry);
    else if (description?.toLowerCase().includes(text)) ranks[2]?.push(entry);
  }
  return ranks.flat();
}

export function SchemaSearch({ schema, text }: { schema: GraphQLSchema; text: string }): ReactNode {
  const all = useMemo(() => ownTypes(schema).flatMap((type) => [{ type }, ...entriesOf(type)]), [schema]);
  const found = useMemo(() => search(all, text.toLowerCase()), [all, text]);
  return (
    <Section>
      {found.length ? <Entries entries={found} showsOwner /> : <p className="muted">No type or field matches.</p>}
    </Section>
  );
}

export function TypePage({ schema, type }: { schema: GraphQLSchema; type: GraphQLNamedType }): ReactNode {
  const related = {
    Implements: 'getInterfaces' in type ? type.getInterfaces() : [],
    'Possible types': isAbstractType(type) ? schema.getPossibleTypes(type) : [],
  };
  return (
    <>
      <Section title={`${keywordOf(type)} ${type.name}`}>
        <p className="muted">{type.description}</p>
        <Entries entries={entriesOf(type)} />
      </Section>
      {Object.entries(related).map(([title, types]) => (
        <Fragment key={title}>
          {types.length > 0 && (
            <Section title={title}>
              <Entries entries={types.map((other) => ({ type: other }))} />
            </Section>
          )}
        </Fragment>
      ))}
    </>
  );
}

export function SchemaHome({ schema }: { schema: GraphQLSchema }): ReactNode {
  const roots: GraphQLNamedType[] = [
    schema.getQueryType(),
    schema.getMutationType(),
    schema.getSubscriptionType(),
  ].filter((type) => !!type);
  const others = useMemo(() => ownTypes(schema), [schema]).filter((type) => !roots.includes(type));
  return (
    <>
      {roots.map((type) => (
        <Section key={type.name} title={type.name}>
          <Entries entries={entriesOf(type)} />
        </Section>
      ))}
      <Section title="Types">
        <Entries entries={others.map((type) => ({ type }))} />
      </Section>
    </>
  );
}
