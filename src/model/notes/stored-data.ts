import { decodeValue, toJsonText } from '../../protocol/decode-value';
import type { EncodedValue, EpochMs } from '../../protocol/events';
import { type SelectedField, type Selections, Selector } from '../entities/selections';
import type { Note, NoteRule } from '../rule';
import type { Client, Operation, Run } from '../types';
import { forEachObject, hasData } from '../values';
import { formatDuration } from '../wording/format';
import { code } from '../wording/quotes';
import { runTitle } from '../wording/run-words';
import type { Sentence } from '../wording/sentence';
import { hasStoreMiss } from './misses';

/** How many of the latest responses are searched for the entities of a hit. */
const SEARCHED_WRITES = 50;
const SEARCHED_ENTITIES = 3;
const MAX_NAMED = 2;

/** A result that went into the cache. It names its run by id, so that it keeps no trimmed run alive. */
interface Write {
  run: number;
  at: EpochMs;
  resultIndex: number;
}

/** What the cache held as a run started. */
interface Held {
  own?: Write;
  /** For each of its root fields, the last write to it. */
  roots: (Write | undefined)[];
  /** The first `count` of these had happened. The list only grows. */
  writes: Write[];
  count: number;
}

interface Store {
  roots: Map<string, Write>;
  writes: Write[];
}

type Entity = Record<string, unknown>;

const keyOf = ({ name, args }: SelectedField): string =>
  name + toJsonText(Object.entries(args ?? {}).sort(([a], [b]) => (a < b ? -1 : 1)));

const selectorOf = ({ document, variables }: Operation): Selector | undefined =>
  document.ast && new Selector(document.ast, decodeValue(variables));

/** The scalar fields of each object that has an id. */
function entitiesIn(data: EncodedValue | undefined): Entity[] {
  const entities: Entity[] = [];
  forEachObject(decodeValue(data), (object) => {
    const scalars = Object.entries(object).filter(
      ([name, value]) => name !== '__typename' && (value === null || typeof value !== 'object'),
    );
    if ('id' in object && scalars.length > 1) entities.push(Object.fromEntries(scalars));
  });
  return entities;
}

function agree(a: Entity, b: Entity): boolean {
  const shared = Object.keys(a).filter((name) => name in b);
  return shared.length > 1 && shared.every((name) => a[name] === b[name]);
}

/** The path to the first field that `wanted` selects and `had` does not, below a root field that both have. */
function firstUnselected(
  wanted: Selector,
  had: Selector,
  own: Selections,
  other: Selections,
  depth = 0,
): string[] | undefined {
  const others = new Map([...had.fields(other).values()].map((field) => [keyOf(field), field]));
  for (const field of wanted.fields(own).values()) {
    const match = others.get(keyOf(field));
    if (!match && depth && field.name !== '__typename') return [field.name];
    // A fragment that spreads itself has no end.
    const below =
      field.selections &&
      match?.selections &&
      depth < 20 &&
      firstUnselected(wanted, had, field.selections, match.selections, depth + 1);
    if (below) return [field.name, ...below];
  }
  return undefined;
}

function unselectedBy(writer: Run | undefined, reader: Run): string[] | undefined {
  const [wanted, had] = [writer && selectorOf(reader.operation), writer && selectorOf(writer.operation)];
  return wanted && had && firstUnselected(wanted, had, wanted.root, had.root);
}

/** Says which run stored the data of a hit, and when. For Graphcache's misses, says what the stored data lacked. */
export const storedData: NoteRule = (runById) => {
  const lastWrites = new WeakMap<Operation, Write>();
  const stores = new WeakMap<Client, Store>();
  const rootKeys = new WeakMap<Operation, string[]>();
  const helds = new WeakMap<Run, Held>();

  const rootKeysOf = (operation: Operation): string[] => {
    let keys = rootKeys.get(operation);
    if (!keys) {
      const selector = selectorOf(operation);
      const fields = [...(selector?.fields(selector.root).values() ?? [])];
      keys = fields.filter(({ name }) => name !== '__typename').map(keyOf);
      rootKeys.set(operation, keys);
    }
    return keys;
  };

  const dataOf = (write: Write | undefined): EncodedValue | undefined =>
    write && runById(write.run)?.results[write.resultIndex]?.event.data;

  /** The latest write that brought one of the hit's entities as it is now, apart from those that `known` explains. */
  const writeOfEntities = (
    data: EncodedValue | undefined,
    { writes, count }: Held,
    known?: Write,
  ): Write | undefined => {
    const before = dataOf(known);
    if (data === before || (known && !before)) return undefined;
    const explained = new Set(entitiesIn(before).map((entity) => toJsonText(entity)));
    const sought = entitiesIn(data)
      .filter((entity) => !explained.has(toJsonText(entity)))
      .slice(0, SEARCHED_ENTITIES);
    return writes.slice(Math.max(0, count - SEARCHED_WRITES), count).findLast((write) => {
      const text = known && write.at <= known.at ? undefined : dataOf(write);
      const likely = sought.filter(({ id }) => text?.includes(`"id":${toJsonText(id)}`));
      return likely.length > 0 && entitiesIn(text).some((entity) => likely.some((one) => agree(one, entity)));
    });
  };

  const by = (write: Write, hit: Run): Sentence => {
    const writer = runById(write.run);
    const age = `, ${formatDuration(Math.max(0, hit.start - write.at))} earlier`;
    return writer
      ? [writer, (writer.operation.runCount > 1 ? ` ${runTitle(writer)}` : '') + age]
      : [`an earlier run${age}`];
  };

  const originOf = (run: Run, held: Held): Sentence | undefined => {
    const data = run.results[0]?.event.data;
    // The cause of a re-read names the run that changed its data.
    const isReread = run.cause.type === 'optimistic' || run.cause.type === 'cache-update';
    if (held.own) {
      if (isReread)
        return ['Stored by ', ...by(held.own, run), ...(data !== dataOf(held.own) ? [', and updated since'] : [])];
      const update = writeOfEntities(data, held, held.own);
      return ['Stored by ', ...by(held.own, run), ...(update ? [', and updated by ', ...by(update, run)] : [])];
    }
    const writers = [...new Set(held.roots)].filter((write) => !!write).slice(0, MAX_NAMED);
    if (writers.length) {
      const isWhole = writers.every((write) => !unselectedBy(runById(write.run), run));
      const update = writers.length === 1 && isWhole && !isReread && writeOfEntities(data, held, writers[0]);
      return [
        isWhole ? 'Stored by ' : 'Read from several earlier results. Its root was last written by ',
        ...writers.flatMap((write, index) => [...(index ? [', and by '] : []), ...by(write, run)]),
        ...(update ? [', and updated by ', ...by(update, run)] : []),
      ];
    }
    const found = writeOfEntities(data, held);
    return found && ['Not fetched itself: the same entities came with ', ...by(found, run)];
  };

  const missingField = (run: Run, { own, roots }: Held): Note | undefined => {
    const writer = own || hasStoreMiss(run) ? undefined : runById(roots.find(Boolean)?.run);
    const path = unselectedBy(writer, run);
    if (!writer || !path) return undefined;
    return {
      type: 'missing-field',
      sentence: [
        'Graphcache has ',
        code(path[0] ?? ''),
        ' from ',
        writer,
        ', which did not select ',
        code(path.slice(1).join('.')),
      ],
    };
  };

  return {
    onStart(run) {
      const { operation } = run;
      if (operation.kind !== 'query' || run.info.policy === 'network-only') return;
      const own = lastWrites.get(operation);
      const store = stores.get(operation.client);
      if (!own && !store) return;
      const roots = store && !own ? rootKeysOf(operation).map((key) => store.roots.get(key)) : [];
      const writes = store?.writes ?? [];
      helds.set(run, { own, roots, writes, count: writes.length });
    },

    onResult({ run, event, isSimulated }) {
      const { operation } = run;
      const cameFromCache = event.sync && run.hasCacheEvent && run.cache !== 'miss' && !run.requests.length;
      if (!hasData(event.data) || isSimulated || cameFromCache) return;
      const write = { run: run.id, at: event.at, resultIndex: run.results.length - 1 };
      if (operation.kind === 'query') lastWrites.set(operation, write);
      if (operation.client.cache !== 'graphcache') return;
      const store: Store = stores.get(operation.client) ?? { roots: new Map(), writes: [] };
      stores.set(operation.client, store);
      if (store.writes.length >= SEARCHED_WRITES * 2) store.writes = store.writes.slice(-SEARCHED_WRITES);
      store.writes.push(write);
      if (operation.kind === 'query') for (const key of rootKeysOf(operation)) store.roots.set(key, write);
    },

    onForget({ operation, id }) {
      const roots = stores.get(operation.client)?.roots;
      for (const key of rootKeys.get(operation) ?? []) if (roots?.get(key)?.run === id) roots.delete(key);
    },

    notesOf(run) {
      const held = helds.get(run);
      if (!held || run.isPeek || run.override) return [];
      if (run.cache === 'miss') return [missingField(run, held)].filter((note) => !!note);
      const sentence = run.cache !== 'none' && originOf(run, held);
      return sentence ? [{ type: 'stored', sentence }] : [];
    },
  };
};
