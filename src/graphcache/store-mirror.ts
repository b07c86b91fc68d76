import { nest, type SentEntity, type SentField, type SentKey, type SentLink } from '../protocol/graphcache';
import type { SentGap } from '../protocol/graphcache-report';
import type { Cache, GraphcacheOptions } from './api';
import { ensure, type FieldRef, isSame, keysIn } from './fields';
import { joinNames, plainKey, sendField, sendKey } from './naming';
import type { Touch, Touches } from './touches';

/** The write that is to blame for a field or an entity being as it is. */
export type Blame = Pick<SentGap, 'write' | 'by' | 'isPending'>;

export interface KnownField {
  slot: number;
  ref: FieldRef;
  sent: SentField;
  value: unknown;
  isLink: boolean;
  /** The names that led to its entity when it was written. */
  path: readonly string[];
  /** The number of the write that gave it this value. */
  write: number;
  isOptimistic: boolean;
  /** The number of the write whose response had an error here. */
  errorWrite?: number;
}

export interface KnownEntity {
  number: number;
  typename: string;
  named?: SentKey;
  /** The names that led to it when it was last written. */
  path: readonly string[];
  fields: Map<string, KnownField>;
  /** For each field that takes arguments, the keys that it has been stored under, oldest first. */
  variants?: Map<string, string[]>;
  /** What removed each field that it once had. */
  removed?: Map<string, Blame>;
  references: number;
}

export interface Change {
  key: string;
  before?: KnownField;
  after?: KnownField;
}

export interface Scan {
  touches: Touches;
  /** The number that the write will be reported under. */
  write: number;
  variables?: unknown;
  isOptimistic?: boolean;
  /** The optimistic layers are gone, so what still stands of them is real. */
  confirms?: boolean;
  /** Nothing was written: the fields were there already, as after a restore from storage. */
  isFound?: boolean;
}

export interface Comparison {
  entities: SentEntity[];
  changes: Change[];
}

/** Orphans can pile up, since Graphcache collects none while a subscription is open. So they take turns. */
const ORPHANS_PER_WRITE = 10;

const hasLinkShape = (value: unknown): boolean =>
  Array.isArray(value) ? value.every(hasLinkShape) : value == null || typeof value === 'string';

/** The store as it was last reported, to tell what a write changed. */
export class StoreMirror {
  readonly entities = new Map<string, KnownEntity>();
  /** The keys that Graphcache lists under each type. It lists none that it restored from storage. */
  readonly keysByType = new Map<string, Set<string>>();
  /** The types that were seen to have a function in `keys`, which may be a Proxy that lists none. */
  readonly customTypes: Set<string>;
  /** Entities that lost their last link, and that garbage collection will take at some time of its own. */
  private readonly orphans = new Set<string>();
  private lastNumber = 0;
  private lastSlot = 0;

  constructor(
    private readonly options: GraphcacheOptions,
    private readonly rootKey: string,
  ) {
    this.customTypes = new Set(Object.keys(options.keys ?? {}));
    Object.assign(this.entity(rootKey), { typename: rootKey, named: plainKey(rootKey) });
  }

  field(key: string, fieldKey: string): KnownField | undefined {
    return this.entities.get(key)?.fields.get(fieldKey);
  }

  /** The field as it is stored, with whatever arguments, among the last `limit` to be added. Newest first. */
  variantsOf(key: string, fieldName: string, limit: number): KnownField[] {
    const fieldKeys = this.entities.get(key)?.variants?.get(fieldName)?.slice(-limit).reverse() ?? [];
    return [...new Set([...fieldKeys, fieldName])].flatMap((fieldKey) => this.field(key, fieldKey) ?? []);
  }

  /** The numbers of the entities that have been collected since the last call. What a write touched is its own doing. */
  collect(cache: Cache, touches: Touches): number[] {
    const collected: number[] = [];
    const survivors: string[] = [];
    for (const key of this.orphans) {
      if (survivors.length >= ORPHANS_PER_WRITE) break;
      this.orphans.delete(key);
      const entity = this.entities.get(key);
      if (!entity || key === this.rootKey) continue;
      if (touches.byKey.has(key) || cache.resolve(key, '__typename') !== undefined) {
        survivors.push(key);
        continue;
      }
      this.entities.delete(key);
      this.keysByType.get(entity.typename)?.delete(key);
      if (entity.fields.size) collected.push(entity.number);
      for (const field of entity.fields.values()) this.countReferences(field, -1);
    }
    for (const key of survivors) if (!this.entities.get(key)?.references) this.orphans.add(key);
    return collected;
  }

  /** Brings the touched fields up to date, with any entity that they lead to for the first time. */
  compare(cache: Cache, scan: Scan): Comparison {
    const comparison: Comparison = { entities: [], changes: [] };
    for (const [key, touch] of scan.touches.byKey) this.compareEntity(cache, key, touch, scan, comparison);
    return comparison;
  }

  /** Everything, as if it had all just been written. An entity that has lost its fields may still be linked to. */
  snapshot(): SentEntity[] {
    const numberOf = (link: unknown): SentLink =>
      Array.isArray(link) ? link.map(numberOf) : typeof link === 'string' ? this.entity(link).number : null;
    return [...this.entities.values()].flatMap((entity) => {
      const fields = [...entity.fields.values()];
      const path = joinNames(...new Set(fields.map((field) => field.path)));
      const links = new Map(fields.filter(({ isLink }) => isLink).map((field) => [field, numberOf(field.value)]));
      return sendEntity(entity, path, fields, links, []) ?? [];
    });
  }

  private entity(key: string): KnownEntity {
    return ensure(this.entities, key, () => ({
      number: ++this.lastNumber,
      typename: '',
      path: [],
      fields: new Map(),
      references: 0,
    }));
  }

  private compareEntity(cache: Cache, key: string, touch: Touch, scan: Scan, { entities, changes }: Comparison): void {
    const entity = this.entity(key);
    entity.path = touch.path ?? entity.path;
    const refs = new Map(touch.fields);
    if (touch.isWhole) {
      const known = [...entity.fields.values()].map(({ ref }) => ref);
      for (const ref of [...known, ...cache.inspectFields(key)]) ensure(refs, ref.fieldKey, () => ref);
    }
    const written: KnownField[] = [];
    const removed: KnownField[] = [];
    const keptLinks: KnownField[] = [];

    for (const [fieldKey, ref] of refs) {
      const value = cache.resolve(key, fieldKey);
      const before = entity.fields.get(fieldKey);
      const hasError = !!touch.errors?.has(fieldKey);
      if (value === undefined) {
        if (before) {
          removed.push(before);
          changes.push({ key, before });
          entity.fields.delete(fieldKey);
          this.countReferences(before, -1);
        }
        // An optimistic removal is made again when the mutation has finished.
        const blame = entity.removed?.get(fieldKey);
        const wasWritten = touch.removedBy && touch.sources.length;
        if (before || wasWritten || hasError || (blame?.isPending && scan.confirms)) {
          const by = hasError ? 'error' : (touch.removedBy ?? blame?.by);
          entity.removed ??= new Map();
          entity.removed.set(fieldKey, { write: scan.write, by, isPending: scan.isOptimistic });
        }
        continue;
      }
      if (fieldKey === '__typename') entity.typename = String(value);
      const errorWrite = hasError ? scan.write : undefined;
      if (before && isSame(before.value, value) && !(before.isOptimistic && scan.confirms)) {
        if (touch.sources.length) before.errorWrite = errorWrite;
        if (before.isLink) keptLinks.push(before);
        continue;
      }
      const after: KnownField = {
        slot: before?.slot ?? ++this.lastSlot,
        ref,
        sent: before?.sent ?? sendField(ref.fieldName, ref.arguments, scan.variables),
        value,
        isLink: hasLinkShape(value) && (ref.isLink ?? (before?.isLink || this.looksLikeLink(cache, key, ref, value))),
        path: entity.path,
        write: scan.write,
        isOptimistic: !!scan.isOptimistic,
        errorWrite,
      };
      entity.fields.set(fieldKey, after);
      if (ref.arguments && !before && !entity.removed?.has(fieldKey)) {
        entity.variants ??= new Map();
        ensure(entity.variants, ref.fieldName, (): string[] => []).push(fieldKey);
      }
      entity.removed?.delete(fieldKey);
      if (before) this.countReferences(before, -1);
      written.push(after);
      changes.push({ key, before, after });
    }

    this.file(key, entity, touch, scan);
    for (const field of keptLinks) this.follow(key, entity, field, scan.touches);
    const links = new Map<KnownField, SentLink>();
    for (const field of written) {
      if (!field.isLink) continue;
      links.set(field, this.follow(key, entity, field, scan.touches));
      this.countReferences(field, 1);
    }
    const sent = (written.length > 0 || removed.length > 0) && sendEntity(entity, entity.path, written, links, removed);
    if (sent) entities.push(sent);
  }

  /** Names a new entity, and keeps the lists of types and of orphans in step. */
  private file(key: string, entity: KnownEntity, { sources }: Touch, { isFound }: Scan): void {
    const { fields, typename, path } = entity;
    if (!fields.has('__typename')) this.keysByType.get(typename)?.delete(key);
    else if (!isFound) ensure(this.keysByType, typename, () => new Set<string>()).add(key);
    if (!fields.size && !entity.references) this.orphans.add(key);
    if (!fields.size) return;
    if (this.options.keys?.[typename]) this.customTypes.add(typename);
    if (entity.named) return;
    const data = sources[0] ?? Object.fromEntries([...fields.values()].map(({ ref, value }) => [ref.fieldName, value]));
    entity.named = sendKey(key, typename, { data, path }, this.options);
  }

  /** Without a selection to go by, a link is a string that names an entity. */
  private looksLikeLink(cache: Cache, owner: string, { fieldName }: FieldRef, value: unknown): boolean {
    if (fieldName === 'id' || fieldName === '_id' || fieldName === '__typename') return false;
    return keysIn(value).some((text) => {
      // Graphcache remembers every key that it is asked about, so ordinary text is ruled out first.
      const mayBeKey = this.options.globalIDs || /^\w+:(?!\/\/)/.test(text) || text.startsWith(`${owner}.`);
      return mayBeKey && (this.entities.has(text) || cache.resolve(text, '__typename') !== undefined);
    });
  }

  /** Numbers the targets of a link, names those that are embedded in their owner, and has new ones compared. */
  private follow(key: string, owner: KnownEntity, field: KnownField, touches: Touches): SentLink {
    const place = `${key}.${field.ref.fieldKey}`;
    const visit = (target: unknown, indexes: number[]): SentLink => {
      if (Array.isArray(target)) return target.map((item, index) => visit(item, [...indexes, index]));
      if (typeof target !== 'string') return null;
      const entity = this.entity(target);
      if (!entity.fields.size && !touches.byKey.has(target))
        Object.assign(touches.of(target), { isWhole: true, path: joinNames(owner.path, [field.ref.fieldName]) });
      if (!entity.named && owner.named && target.startsWith(place))
        entity.named = { ...owner.named, steps: [...owner.named.steps, field.sent, ...indexes] };
      return entity.number;
    };
    return visit(field.value, []);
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

function sendEntity(
  { number, typename, named }: KnownEntity,
  path: readonly string[],
  written: readonly KnownField[],
  links: ReadonlyMap<KnownField, SentLink>,
  removed: readonly KnownField[],
): SentEntity | undefined {
  if (!named) return undefined;
  const scalars: Record<string, Record<number, unknown>> = Object.create(null);
  const changed: SentEntity['changed'] = removed.map(({ slot, sent }) => ({ slot, field: sent }));
  for (const field of written) {
    const { slot, sent, ref, value } = field;
    if (links.has(field)) changed.push({ slot, field: sent, to: links.get(field) });
    else {
      scalars[ref.fieldName] = Object.assign(scalars[ref.fieldName] ?? {}, { [slot]: value });
      changed.push({ slot, field: sent });
    }
  }
  return { entity: number, __typename: typename, named, changed, scalars: nest(path, scalars) };
}
