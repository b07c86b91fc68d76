import { hidesAt } from '../../protocol/credentials';
import { isRecord, toJsonText } from '../../protocol/decode-value';
import type { IsSecret } from '../../protocol/mask';
import type { EntityKey, FieldName, Names } from './types';

/** Has a label written without its credentials. */
export interface Disguise {
  isSecret: IsSecret;
  standIn: string;
}

/** `path` has the names that the value stands under, outermost first. */
function argumentText(value: unknown, path: Names, disguise?: Disguise): string {
  if (Array.isArray(value)) return `[${value.map((item) => argumentText(item, path, disguise)).join(', ')}]`;
  if (isRecord(value)) return `{${argumentsText(value, path, disguise)}}`;
  return disguise && hidesAt(disguise.isSecret, path, value) ? disguise.standIn : toJsonText(value);
}

function argumentsText(
  args: Record<string, unknown>,
  path: Names,
  disguise?: Disguise,
  under?: FieldName['argsUnder'],
): string {
  return Object.keys(args)
    .filter((name) => args[name] !== undefined)
    .sort()
    .map((name) => {
      // Either the argument's own name or that of its variable may mark it as a credential.
      const isHidden = disguise && hidesAt(disguise.isSecret, [...path, name], args[name]);
      return `${name}: ${isHidden ? disguise.standIn : argumentText(args[name], [...path, name, ...(under?.get(name) ?? [])], disguise)}`;
    })
    .join(', ');
}

/** `todos(page: 1)`. Equal arguments give equal text, in whatever order they were written. */
export function fieldLabel({ name, args, argsUnder }: FieldName, disguise?: Disguise): string {
  return args ? `${name}(${argumentsText(args, [], disguise, argsUnder)})` : name;
}

/** `Todo:1`, or `Query.todos(page: 1).0` for an entity with no key of its own. */
export function keyLabel({ lead, rest, restUnder, steps }: EntityKey, disguise?: Disguise): string {
  let label = lead + (disguise && hidesAt(disguise.isSecret, restUnder, rest) ? disguise.standIn : rest);
  for (const step of steps) label += `.${typeof step === 'number' ? step : fieldLabel(step, disguise)}`;
  return label;
}
