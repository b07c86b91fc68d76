import { encodeValue } from '../protocol/encode-value';
import { nest, type SentEntity, type SentField, type SentKey, type SentLink } from '../protocol/graphcache';
import { isObject } from '../protocol/is-object';
import type { Cache, FieldInfo, GraphcacheOptions } from './api';
import { joinNames, plainKey, sendField, sendKey, sendUnknownKey } from './naming';

interface KnownField {
  slot: number;
  name: string;
  sent: SentField;
  value: unknown;
  isLink: boolean;
  isOptimistic: boolean;
}

interface KnownEntity {
  number: number;
  typename: string;
  named?: SentKey;
  /** The fields that led to it when it was last written. */
  path: readonly string[];
  fields: Map<string, KnownField>;
  references: number;
}

export interface Scan {
  /** The response that was written, and the variables that it was asked with. */
  data?: unknown;
  variables?: unknown;
  /** The root fields that it wrote. The root gains one for each query, so the others are passed over. */
  rootFields?: readonly { name: string; args?: object }[];
  /** Entities that an updater named. */
  keys?: Iterable<string>;
  /** Compares every entity, and not only those above. */
  isFull?: boolean;
  isOptimistic?: boolean;
  /** The optimistic layers are gone, so what still stands of them is real. */
  confirms?: boolean;
}

/** The entities still to compare, each with its part of the response if it had one. */
type Queue = Map<string, object | undefined>;

const keysIn = (link: unknown): string[] =>
  Array.isArray(link) ? link.flatMap(keysIn) : typeof link === 'string' ? [link] : [];

const hasLinkShape = (value: unknown): boolean =>
  Array.isArray(value) ? value.every(hasLinkShape) : value == null || typeof value === 'string';

function infoOf(cache: Cache, name: string, args: object | undefined): FieldInfo {
  const fieldKey = cache.keyOfField(name, args);
  return { fieldKey, fieldName: name, arguments: args ? JSON.parse(fieldKey.slice(name.length + 1, -1)) : null };
}

function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (Array.isArray(a) && Array.isArray(b)) return a.length === b.length && a.every((item, i) => isSame(item, b[i]));
  return isObject(a) && isObject(b) && encodeValue(a) === encodeValue(b);
}

/** The store as it was last reported, to tell what a write changed. */
export class StoreMirror {
  private readonly entities = new Map<string, KnownEntity>();
  /** Entities that lost their last link, and that garbage collection will take at some time of its own. */
  private readonly orphans = new Set<string>();
  private lastNumber = 0;
  private lastSlot = 0;

  constructor(private readonly options: GraphcacheOptions) {}

  nameOf(key: string): SentKey {
    return this.entities.get(key)?.named ?? sendUnknownKey(key, this.options);
  }

  /** The numbers of the entities that have been collected since the last call. */
  collect(cache: Cache): number[] {
    const collected: number[] = [];
    for (const key of this.orphans) {
      const entity = this.entities.get(key);
      if (entity && cache.resolve(key, '__typename') !== undefined) continue;
      this.orphans.delete(key);
      this.entities.delete(key);
      if (entity?.fields.size) collected.push(entity.number);
      for (const field of entity?.fields.values() ?? []) this.countReferences(field, -1);
    }
    return collected;
  }

  changes(cache: Cache, rootKey: string, scan: Scan): SentEntity[] {
    const queue: Queue = new Map([[rootKey, undefined]]);
    Object.assign(this.entity(rootKey), { typename: rootKey, named: plainKey(rootKey) });
    this.queueResponse(cache, queue, scan.data, []);
    this.entity(rootKey).path = [];
    for (const keys of [scan.keys ?? [], scan.isFull ? this.entities.keys() : []]) {
      for (const key of keys) if (!queue.has(key)) queue.set(key, undefined);
    }
    const changes: SentEntity[] = [];
    for (const key of queue.keys()) {
      const change = this.compare(cache, key, queue, scan, key === rootKey);
      if (change) changes.push(change);
    }
    return changes;
  }

  private entity(key: string): KnownEntity {
    let entity = this.entities.get(key);
    if (!entity) {
      entity = { number: ++this.lastNumber, typename: '', path: [], fields: new Map(), references: 0 };
      this.entities.set(key, entity);
    }
    return entity;
  }

  private queueResponse(cache: Cache, queue: Queue, value: unknown, path: readonly string[]): void {
    if (Array.isArray(value)) for (const item of value) this.queueResponse(cache, queue, item, path);
    // Below the root, an object with no typename is a custom scalar.
    else if (isObject(value) && (!path.length || value.__typename)) {
      const key = path.length ? cache.keyOfEntity(value) : null;
      if (key) {
        const entity = this.entity(key);
        entity.path = queue.has(key) && entity.path !== path ? joinNames(entity.path, path) : path;
        queue.set(key, value);
      }
      for (const name in value) {
        if (isObject(value[name])) this.queueResponse(cache, queue, value[name], joinNames(path, [name]));
      }
    }
  }

  private compare(cache: Cache, key: string, queue: Queue, scan: Scan, isRoot: boolean): SentEntity | undefined {
    const entity = this.entity(key);
    const changed: SentEntity['changed'] = [];
    const scalars: Record<string, Record<number, unknown>> = Object.create(null);
    const present = new Set<string>();
    const links: [fieldKey: string, field: KnownField, isChanged: boolean][] = [];

    // A response can also reach the root through a field of that type.
    const isNarrow = isRoot && !scan.isFull && !queue.get(key);
    const written = isNarrow ? scan.rootFields?.map(({ name, args }) => infoOf(cache, name, args)) : undefined;

    for (const { fieldKey, fieldName: name, arguments: args } of written ?? cache.inspectFields(key)) {
      const value = cache.resolve(key, fieldKey);
      if (value === undefined) continue;
      if (name === '__typename') entity.typename = String(value);
      present.add(fieldKey);
      const before = entity.fields.get(fieldKey);
      if (before && isSame(before.value, value) && !(before.isOptimistic && scan.confirms)) {
        if (before.isLink && (!isNarrow || written)) links.push([fieldKey, before, false]);
        continue;
      }
      const field: KnownField = {
        slot: before?.slot ?? ++this.lastSlot,
        name,
        sent: before?.sent ?? sendField(name, args, scan.variables),
        value,
        isLink: hasLinkShape(value) && (before?.isLink || this.isLink(cache, key, name, value)),
        isOptimistic: !!scan.isOptimistic,
      };
      entity.fields.set(fieldKey, field);
      if (before) this.countReferences(before, -1);
      if (field.isLink) links.push([fieldKey, field, true]);
      else {
        scalars[name] = Object.assign(scalars[name] ?? {}, { [field.slot]: value });
        changed.push({ slot: field.slot, field: field.sent });
      }
    }

    for (const fieldKey of written?.map((info) => info.fieldKey) ?? entity.fields.keys()) {
      const field = entity.fields.get(fieldKey);
      if (!field || present.has(fieldKey)) continue;
      entity.fields.delete(fieldKey);
      this.countReferences(field, -1);
      changed.push({ slot: field.slot, field: field.sent });
    }
    if (present.size) entity.named ??= this.nameNew(key, entity, queue.get(key));
    else if (!entity.references && !isRoot) this.orphans.add(key);

    for (const [fieldKey, field, isChanged] of links) {
      const to = this.follow(field.value, `${key}.${fieldKey}`, entity, field, queue);
      if (!isChanged) continue;
      this.countReferences(field, 1);
      changed.push({ slot: field.slot, field: field.sent, to });
    }
    const { number, typename, named, path } = entity;
    if (!changed.length || !named) return undefined;
    return { entity: number, __typename: typename, named, changed, scalars: nest(path, scalars) };
  }

  private nameNew(key: string, { fields, typename, path }: KnownEntity, response: object | undefined): SentKey {
    const data = response ?? Object.fromEntries([...fields.values()].map(({ name, value }) => [name, value]));
    return sendKey(key, typename, { data, path }, this.options);
  }

  /** The API returns links and scalars alike. A link is a string that names an entity. */
  private isLink(cache: Cache, owner: string, name: string, value: unknown): boolean {
    if (name === 'id' || name === '_id' || name === '__typename') return false;
    return keysIn(value).some((text) => {
      // Graphcache remembers every key that it is asked about, so ordinary text is ruled out first.
      const mayBeKey = this.options.globalIDs || /^\w+:(?!\/\/)/.test(text) || text.startsWith(`${owner}.`);
      return mayBeKey && (this.entities.has(text) || cache.resolve(text, '__typename') !== undefined);
    });
  }

  /** Numbers the targets of a link, and queues those that are new or embedded in their owner. */
  private follow(link: unknown, place: string, owner: KnownEntity, field: KnownField, queue: Queue): SentLink {
    const path = joinNames(owner.path, [field.name]);
    const visit = (target: unknown, indexes: number[]): SentLink => {
      if (Array.isArray(target)) return target.map((item, index) => visit(item, [...indexes, index]));
      if (typeof target !== 'string') return null;
      const entity = this.entity(target);
      const isEmbedded = target.startsWith(place);
      if (isEmbedded && owner.named)
        entity.named ??= { ...owner.named, steps: [...owner.named.steps, field.sent, ...indexes] };
      if (isEmbedded || (!entity.named && !queue.get(target))) entity.path = path;
      if ((isEmbedded || !entity.named) && !queue.has(target)) queue.set(target, undefined);
      return entity.number;
    };
    return visit(link, []);
  }

  private countReferences({ isLink, value }: KnownField, change: number): void {
    for (const key of isLink ? keysIn(value) : []) {
      const entity = this.entities.get(key);
      if (!entity) continue;
      entity.references += change;
      if (entity.references > 0) this.orphans.delete(key);
      else this.orphans.add(key);
    }
  }
}
