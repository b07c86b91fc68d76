import type { SelectedField, Selections, Selector } from '../model/entities/selections';
import type { SentGap } from '../protocol/graphcache-report';
import { isObject } from '../protocol/is-object';
import type { CallbackRun } from './activity';
import { ensure, type FieldRef, holdsNull, keysIn, refOf, TYPENAME } from './fields';
import { sendName } from './naming';
import type { Reading } from './query-index';
import type { Blame } from './store-mirror';
import { type StoreView, sendCallback } from './store-view';
import { Touches } from './touches';

/** The field that Graphcache told its logger that it lacked. */
export interface LoggedMiss {
  key: string;
  name: string;
  args?: object;
}

export interface TracedGap {
  key: string;
  ref: FieldRef;
  sent: SentGap;
}

/** The field that led to a value. */
interface Way {
  key: string;
  ref: FieldRef;
  /** The nearest resolver on the way, and whether it belongs to this very field. */
  resolver?: CallbackRun;
  isResolved?: boolean;
  isInList?: boolean;
}

const MAX_GAPS = 20;
const MAX_NAMES = 6;

export function parseMiss(message: string): LoggedMiss | undefined {
  const miss = /^(?:No value for|Got value "null" for required) field "(\w+)"(?: with args (.*))? on entity "(.*)"$/s;
  const [, name, args, key] = miss.exec(message) ?? [];
  return name && key ? { key, name, args: args ? JSON.parse(args) : undefined } : undefined;
}

/**
 * Goes the way that Graphcache has just gone to read a query, to see what it read and where it found nothing.
 * It calls no resolver: it takes what each returned to Graphcache.
 */
export class ReadTracer {
  readonly gaps: TracedGap[] = [];
  readonly errorNulls: TracedGap[] = [];
  readonly reading: Reading = { fields: new Map(), listed: new Set(), hasEmptyList: false };
  /** Fields that the store has and the mirror does not know of. */
  readonly unknown: Touches;

  private readonly visited = new Map<Selections, Set<string>>();

  constructor(
    private readonly view: StoreView,
    private readonly selector: Selector,
    private readonly variables: unknown,
    private readonly logged?: LoggedMiss,
    /** What the response at hand wrote. */
    private readonly response?: Touches,
  ) {
    this.unknown = new Touches(view.cache, view.rootKey);
  }

  /** The gap that stopped Graphcache. Those after it may have resolvers that it never came to call. */
  get firstGap(): TracedGap | undefined {
    const { gaps, logged } = this;
    return gaps.find(({ key, ref }) => key === logged?.key && ref.fieldName === logged.name) ?? gaps[0];
  }

  query(): this {
    this.entity(this.view.rootKey, this.view.rootKey, this.selector.root);
    return this;
  }

  /** Starts at an entity that a mutation or subscription returned in the field `ref`. */
  returned(key: string, selections: Selections, way: Pick<Way, 'key' | 'ref'>): this {
    this.value(key, key, selections, way);
    return this;
  }

  field(key: string, typename: string, field: SelectedField, inline?: Record<string, unknown>, way?: Way): this {
    const { cache, mirror, activity, options } = this.view;
    const ref = refOf(cache, field);
    const given = inline?.[field.name];
    if (field.name === '__typename' || (given !== undefined && !field.selections)) return this;
    const resolver = activity.resolverOf(key, ref.fieldKey);
    if (!resolver && options.resolvers?.[typename]?.[field.name]) return this;
    const stored = cache.resolve(key, ref.fieldKey);
    const known = mirror.field(key, ref.fieldKey);
    if (stored !== undefined) {
      ensure(this.reading.fields, key, () => new Map<string, FieldRef>()).set(ref.fieldKey, ref);
      if (!known) this.unknown.field(key, ref).isWhole = true;
    }
    const value = resolver ? resolver.returned : given !== undefined ? given : stored;
    const here: Way = {
      key,
      ref,
      resolver: resolver ?? way?.resolver,
      isResolved: !!resolver,
      isInList: way?.isInList,
    };
    if (value === undefined) {
      const isLogged = key === this.logged?.key && field.name === this.logged.name;
      if (field.isCertain || isLogged) this.lacks(here, inline && way, inline);
    } else if (known?.errorWrite !== undefined && value === stored && holdsNull(value)) {
      this.add(this.errorNulls, here, { why: 'errorNull', write: known.errorWrite });
    }
    if (resolver && field.selections && Array.isArray(value) && typeof stored === 'string')
      this.add(this.gaps, here, { why: 'list' });
    else if (field.selections) this.value(value, `${key}.${ref.fieldKey}`, field.selections, here);
    return this;
  }

  private entity(key: string, typename: string, selections: Selections, inline?: Record<string, unknown>, way?: Way) {
    const seen = ensure(this.visited, selections, () => new Set<string>());
    if (!inline && seen.has(key)) return;
    seen.add(key);
    for (const field of this.selector.fields(selections, typename).values())
      this.field(key, typename, field, inline, way);
  }

  /** `place` is the key that an object has if it has none of its own. */
  private value(value: unknown, place: string, selections: Selections, way: Way): void {
    const { cache, mirror, rootKey } = this.view;
    if (value == null) return;
    if (Array.isArray(value)) {
      this.reading.hasEmptyList ||= !value.length;
      const inList = { ...way, isInList: true };
      for (let index = 0; index < value.length; index++)
        this.value(value[index], `${place}.${index}`, selections, inList);
      return;
    }
    const inline = isObject(value) && typeof value.__typename === 'string' ? value : undefined;
    if (!inline && typeof value !== 'string') {
      if (way.resolver) this.add(this.gaps, way, { why: 'untyped' });
      return;
    }
    const own = inline ? cache.keyOfEntity(inline) : (value as string);
    const key = own ?? place;
    const storedType = key === rootKey ? key : cache.resolve(key, '__typename');
    const typename = storedType ?? inline?.__typename;
    const gapsBefore = this.gaps.length;
    if (typeof typename === 'string') {
      // A connection holds its nodes in a list of edges, but an item's own links are no part of the list.
      const isKeyed = !!own && !mirror.entities.get(key)?.named?.steps.length;
      if (way.isInList) this.reading.listed.add(typename);
      if (storedType && key !== rootKey)
        ensure(this.reading.fields, key, () => new Map<string, FieldRef>()).set(TYPENAME.fieldKey, TYPENAME);
      this.entity(key, typename, selections, inline, isKeyed && way.isInList ? { ...way, isInList: false } : way);
      // An object that a resolver made up is fine for as long as it has all that is asked of it.
      if (storedType || !own || this.gaps.length === gapsBefore) return;
      this.gaps.length = gapsBefore;
    }
    const target = this.view.nameOf(key, this.variables, inline);
    this.add(this.gaps, way, { why: 'gone', target, ...this.storedBeside(way), ...this.blameFor(key, '__typename') });
  }

  /** `owner` is the way to the object that a resolver made, where the field was looked for on such an object. */
  private lacks(way: Way, owner: Way | undefined, inline: Record<string, unknown> | undefined): void {
    const { view } = this;
    const { key, ref } = way;
    const beside = owner?.isResolved && !view.cache.keyOfEntity(inline) ? this.storedBeside(owner) : {};
    if (owner && inline && beside.stored && !beside.stored.steps.length) {
      const __typename = String(inline.__typename);
      const has = Object.keys(inline).filter((name) => name !== '__typename');
      const hasCustomKey = !!view.options.keys?.[__typename];
      const described = { __typename, has: has.slice(0, MAX_NAMES).map(sendName), hasCustomKey };
      this.add(this.gaps, owner, { why: 'unkeyable', ...described, ...beside });
      return;
    }
    const blame = this.blameFor(key, ref.fieldKey);
    const isMerged = !!way.resolver && !way.isResolved && !!this.response && !this.response.byKey.has(key);
    const others = blame.write === undefined && !way.isResolved ? view.otherArguments(key, ref) : {};
    const cached = others.isNearMiss ? others.cached?.slice(0, 1) : undefined;
    const why = way.isResolved && (way.ref.isLink || blame.write === undefined) ? 'unresolved' : 'absent';
    this.add(this.gaps, way, { why, cached, isMerged, ...blame });
  }

  private storedBeside({ key, ref, isResolved }: Way): Pick<SentGap, 'stored'> {
    const link = isResolved ? this.view.cache.resolve(key, ref.fieldKey) : undefined;
    const [first] = keysIn(link);
    return first ? { stored: this.view.nameOf(first) } : link === null ? { stored: null } : {};
  }

  private blameFor(key: string, fieldKey: string): Blame {
    const { mirror } = this.view;
    const removal = mirror.entities.get(key)?.removed?.get(fieldKey);
    const made = mirror.field(key, '__typename');
    return removal ?? (made?.isOptimistic ? { write: made.write, by: 'optimistic', isPending: true } : {});
  }

  private add(list: TracedGap[], { key, ref, resolver }: Way, gap: Omit<SentGap, 'on' | 'field'>): void {
    if (list.length >= MAX_GAPS) return;
    const { view, variables } = this;
    const place = { on: view.nameOf(key, variables), field: view.sendField(key, ref, variables) };
    list.push({ key, ref, sent: { ...gap, ...place, resolver: resolver && sendCallback(resolver) } });
  }
}
