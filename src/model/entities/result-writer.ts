import { isRecord } from '../../protocol/decode-value';
import { MASKED } from '../../protocol/mask';
import type { EntityTable, Steps } from './entity-table';
import { fieldLabel } from './labels';
import type { SelectedField, Selections, Selector } from './selections';
import { type Entity, type EntityKey, type FieldName, Link, type Names, type Origin } from './types';

export const ROOT_ID = 'Query';
const UNKNOWN_TYPE = 'Unknown type';

const ROOT_KEY: EntityKey = { lead: ROOT_ID, rest: '', restUnder: [], steps: [] };

export interface ResultToWrite {
  data: Record<string, unknown>;
  /** Absent when the document is not known. Fields then go by their names in the result. */
  selector?: Selector;
  /** The root fields of mutations and subscriptions are not cached. */
  rootType: 'Query' | 'Mutation' | 'Subscription';
  origin: Origin;
  /** Whether an equal value makes an optimistic one real. */
  confirms: boolean;
  /** A null may stand for a failed field, which hides no known value, or for one that the cache lacks. */
  nulls: 'real' | 'may-be-errors' | 'may-be-gaps';
}

/** An object of the result that is still to be written. */
interface Pending {
  object: Record<string, unknown>;
  selections?: Selections;
  typename: string;
  /** Absent for an object that has no key and no cached parent. */
  entity?: Entity;
  under: Names;
}

/** One field of one pending object. */
interface Place {
  parent: Pending;
  field: SelectedField;
  name: FieldName;
  label: string;
  under: Names;
}

const holdsTypename = (value: unknown): boolean =>
  Array.isArray(value) ? value.some(holdsTypename) : isRecord(value) && '__typename' in value;

function guessField(name: string, value: unknown): SelectedField {
  return { name, isCertain: true, selections: holdsTypename(value) ? [] : undefined };
}

/** Leaves the selections behind, which would keep a document alive. */
const nameOfField = ({ name, args, argsUnder }: SelectedField): FieldName =>
  args ? { name, args, argsUnder } : { name };

/** Normalises results as Graphcache does by default: by `__typename` and `id` or `_id`. */
export class ResultWriter {
  /** The types seen under each `Type.field`, since Graphcache's own results leave out the typenames it added. */
  private readonly typesAt = new Map<string, Set<string>>();

  constructor(private readonly table: EntityTable) {}

  /** Returns the entities that the result holds. */
  *write(result: ResultToWrite): Steps<Set<Entity>> {
    const { data, selector, rootType, origin, confirms, nulls } = result;
    const held = new Set<Entity>();
    const names = new Map<SelectedField, [FieldName, string]>();
    const root = rootType === 'Query' ? this.table.ensure(ROOT_ID, ROOT_ID, () => ROOT_KEY) : undefined;
    const queue: Pending[] = [
      { object: data, selections: selector?.root, typename: rootType, entity: root, under: [] },
    ];

    for (const parent of queue) {
      const { object, selections, typename, entity } = parent;
      const selected = selections && selector?.fields(selections, typename);
      if (entity) held.add(entity);
      for (const [alias, value] of Object.entries(object)) {
        const field = selected?.get(alias) ?? guessField(alias, value);
        if (field.name === '__typename' || value === undefined) continue;
        if (!names.has(field)) names.set(field, [nameOfField(field), fieldLabel(nameOfField(field))]);
        const [name, label] = names.get(field) as [FieldName, string];
        let under = alias === field.name ? parent.under : [...parent.under, alias];
        let written: unknown = value;
        if (field.selections) {
          under = [...under, field.name];
          written = yield* this.link(value, { parent, field, name, label, under }, [], queue, selector);
        }
        const isDoubtful = nulls === 'may-be-gaps' || (nulls === 'may-be-errors' && entity?.fields.has(label));
        if (entity && !(value === null && isDoubtful))
          this.table.write(entity, label, name, { value: written, under, origin }, confirms);
      }
      yield;
    }
    return held;
  }

  /** Replaces objects by links, and queues them. */
  private *link(
    value: unknown,
    place: Place,
    indexes: number[],
    queue: Pending[],
    selector?: Selector,
  ): Steps<unknown> {
    if (Array.isArray(value)) {
      const links: unknown[] = [];
      for (const item of value) links.push(yield* this.link(item, place, [...indexes, links.length], queue, selector));
      return links;
    }
    if (!isRecord(value)) return value;
    yield;
    const { parent, field, name, label, under } = place;
    const id = idOf(value, field.selections && selector?.fields(field.selections));
    const typename = this.typeOf(value, id, `${parent.typename}.${field.name}`);
    const owner = parent.entity;
    let entity: Entity | undefined;
    if (id !== undefined && typename !== UNKNOWN_TYPE) {
      const lead = `${typename}:`;
      entity = this.table.ensure(lead + id, typename, () => ({
        lead,
        rest: id,
        restUnder: [...under, 'id'],
        steps: [],
      }));
    } else if (owner) {
      const key = (): EntityKey => ({ ...owner.key, steps: [...owner.key.steps, name, ...indexes] });
      entity = this.table.ensure([owner.id, label, ...indexes].join('.'), typename, key);
    }
    queue.push({ object: value, selections: field.selections, typename, entity, under });
    return entity && new Link(entity.id);
  }

  private typeOf({ __typename }: Record<string, unknown>, id: string | undefined, place: string): string {
    const seen = this.typesAt.get(place) ?? new Set<string>();
    if (typeof __typename === 'string') {
      this.typesAt.set(place, seen.add(__typename));
      return __typename;
    }
    const candidates = seen.size > 1 ? [...seen].filter((type) => this.table.entities.has(`${type}:${id}`)) : [...seen];
    return (candidates.length === 1 && candidates[0]) || UNKNOWN_TYPE;
  }
}

function idOf(object: Record<string, unknown>, fields?: ReadonlyMap<string, SelectedField>): string | undefined {
  let id = fields?.size ? undefined : (object.id ?? object._id);
  for (const wanted of ['id', '_id'])
    for (const [alias, { name }] of fields ?? []) if (name === wanted) id ??= object[alias];
  // Masked ids are all alike, and would make one entity of many.
  return (typeof id === 'string' || typeof id === 'number') && id !== MASKED ? String(id) : undefined;
}
