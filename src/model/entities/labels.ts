import { isRecord, toJsonText } from '../../protocol/decode-value';
import type { IsSecret } from '../../protocol/mask';
import type { EntityKey, FieldName } from './types';

/** Has a label written without its credentials. */
export interface Disguise {
  isSecret: IsSecret;
  standIn: string;
}

function argumentText(value: unknown, disguise?: Disguise): string {
  if (Array.isArray(value)) return `[${value.map((item) => argumentText(item, disguise)).join(', ')}]`;
  return isRecord(value) ? `{${argumentsText(value, disguise)}}` : toJsonText(value);
}

const argumentsText = (args: Record<string, unknown>, disguise?: Disguise, under?: FieldName['argsUnder']): string =>
  Object.keys(args)
    .filter((name) => args[name] !== undefined)
    .sort()
    .map((name) => {
      const isHidden = disguise && [name, ...(under?.get(name) ?? [])].some(disguise.isSecret);
      return `${name}: ${isHidden ? disguise.standIn : argumentText(args[name], disguise)}`;
    })
    .join(', ');

/** `todos(page: 1)`. Equal arguments give equal text, in whatever order they were written. */
export function fieldLabel({ name, args, argsUnder }: FieldName, disguise?: Disguise): string {
  return args ? `${name}(${argumentsText(args, disguise, argsUnder)})` : name;
}

/** `Todo:1`, or `Query.todos(page: 1).0` for an entity with no key of its own. */
export function keyLabel({ lead, rest, restUnder, steps }: EntityKey, disguise?: Disguise): string {
  let label = lead + (disguise && restUnder.some(disguise.isSecret) ? disguise.standIn : rest);
  for (const step of steps) label += `.${typeof step === 'number' ? step : fieldLabel(step, disguise)}`;
  return label;
}
