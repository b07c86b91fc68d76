import { isSameValue } from '../same-value';
import {
  type Entity,
  type EntityKey,
  type Field,
  type FieldName,
  Link,
  NOW,
  type Position,
  type Version,
} from './types';

export const MAX_VERSIONS = 50;

/** Long work pauses at each `yield`, so that its caller can spread it over time. */
export type Steps<Outcome = void> = Generator<void, Outcome>;

export const latest = (field: Field): Version => field.versions.at(-1) as Version;

/** The version in force at a position. It is `forgotten` if the field's history no longer goes back that far. */
export function versionAt(field: Field, position: Position): Version | 'forgotten' | undefined {
  const version = field.versions.findLast(({ origin }) => origin.position <= position);
  if (!version) return field.since <= position ? 'forgotten' : undefined;
  return version.value === undefined ? undefined : version;
}

export function existsAt(entity: Entity, position: Position): boolean {
  for (const field of entity.fields.values()) if (versionAt(field, position)) return true;
  return false;
}

export function wasWrittenBy(entity: Entity, run: number): boolean {
  for (const { versions } of entity.fields.values()) if (versions.some(({ origin }) => origin.run === run)) return true;
  return false;
}

export const holdsLink = (value: unknown): boolean =>
  value instanceof Link || (Array.isArray(value) && value.some(holdsLink));

export function linksIn(value: unknown, found: Link[] = []): Link[] {
  if (value instanceof Link) found.push(value);
  else if (Array.isArray(value)) for (const item of value) linksIn(item, found);
  return found;
}

/** One client's entities, each field with its history. */
export class EntityTable {
  readonly entities = new Map<string, Entity>();
  /** The entities that are new, in order. It starts afresh whenever one goes, comes back or changes its type. */
  added: Entity[] = [];

  ensure(id: string, typename: string, key: () => EntityKey): Entity {
    let entity = this.entities.get(id);
    if (!entity) {
      entity = { id, key: key(), typename, fields: new Map() };
      this.entities.set(id, entity);
    }
    if (entity.typename !== typename) this.added = [];
    entity.typename = typename;
    return entity;
  }

  /** Adds a version if the value is new, or if it `confirms` an optimistic one. */
  write(entity: Entity, fieldId: string, name: FieldName, version: Version, confirms = true): void {
    const { position, kind } = version.origin;
    const field = entity.fields.get(fieldId);
    if (!field) {
      if (version.value === undefined) return;
      if (!entity.fields.size) this.added.push(entity);
      else if (!existsAt(entity, NOW)) this.added = [];
      entity.fields.set(fieldId, { name, versions: [version], since: position, seenAt: position });
      return;
    }
    field.seenAt = position;
    const before = latest(field);
    const isConfirmed = confirms && before.origin.kind === 'optimistic' && kind !== 'optimistic';
    if (!isConfirmed && isSameValue(before.value, version.value)) return;
    if (before.value === undefined && !existsAt(entity, NOW)) this.added = [];
    // One result can give a field two values. The later one stands.
    if (before.origin.position === position && before.origin.kind === kind) field.versions.pop();
    if (field.versions.push(version) > MAX_VERSIONS) field.versions.shift();
    if (version.value === undefined && !existsAt(entity, NOW)) this.added = [];
  }

  /** Forgets history from before `floor`. With `dropsUnseen`, a field that has not been seen since goes too. */
  *forgetBefore(floor: Position, dropsUnseen: boolean): Steps {
    for (const entity of this.entities.values()) {
      for (const [fieldId, field] of entity.fields) {
        if (field.seenAt < floor && (dropsUnseen || latest(field).value === undefined)) entity.fields.delete(fieldId);
        else {
          const inForce = field.versions.findLastIndex(({ origin }) => origin.position < floor);
          if (inForce > 0) field.versions.splice(0, inForce);
        }
      }
      if (!entity.fields.size) this.entities.delete(entity.id);
      yield;
    }
    this.added = [];
  }
}
