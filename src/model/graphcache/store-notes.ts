import type { EventOf, LensEvent } from '../../protocol/events';
import { STORE_MISS, STORE_THREW, STORE_WARNING } from '../../protocol/graphcache';
import type { Note, NoteRule, RunLookup } from '../rule';
import type { Run } from '../types';
import { optimisticFact } from './account-facts';
import { factsOf } from './event-facts';
import type { Fact } from './fact';
import { hasReport, reportOf } from './reports';
import { storeLogOf } from './store-log';
import { warningOf } from './warnings';

type Debug = EventOf<'debug'>;

const MAX_WARNINGS = 3;
/** A subscription can have many thousands of events. */
const MAX_EVENTS = 200;

const isStoreEvent = (event: LensEvent): event is Debug =>
  event.type === 'debug' && event.name.startsWith('graphcache');

export const storeEventsOf = ({ events }: Run): Debug[] => events.slice(-MAX_EVENTS).filter(isStoreEvent);

function warningNotes(events: readonly Debug[]): Note[] {
  const distinct = new Map<string, Note>();
  for (const event of events) {
    const warning = warningOf(event);
    if (warning && !distinct.has(warning.name))
      distinct.set(warning.name, { type: 'cache-warning', tone: 'warning', sentence: warning.sentence });
  }
  const notes = [...distinct.values()];
  const more: Note = { type: 'more', tone: 'aside', sentence: ['More warnings are listed under Events.'] };
  return notes.length > MAX_WARNINGS ? [...notes.slice(0, MAX_WARNINGS), more] : notes;
}

function optimisticFacts(run: Run, reports: readonly Debug[], runById: RunLookup): Fact[] {
  const all = reports.flatMap((event) => reportOf(event) ?? []);
  const predicted = all.findLast(({ isOptimistic }) => isOptimistic)?.account;
  if (!predicted) return [];
  const final = all.findLast(({ isOptimistic, account }) => account && !isOptimistic)?.account;
  const putOff = run.effects
    .flatMap((id) => runById(id) ?? [])
    .filter(({ cause, hasCacheEvent }) => cause.type === 'optimistic' && !hasCacheEvent)
    .flatMap((reread) =>
      storeEventsOf(reread)
        .flatMap((event) => factsOf(reread, event, runById))
        .filter(({ fault }) => fault)
        .map((fact) => ({ ...fact, type: 'optimistic-lacks-field' })),
    );
  return [...putOff.slice(0, 1), optimisticFact(predicted, final, run.results.at(-1)?.event.error !== undefined)];
}

const isUnlinked = ({ type }: Fact): boolean => type === 'unlinked-entity';

/** A list that missed an entity stays without it, whatever the subscription's later results do. */
function lastUnlinked(run: Run, reports: readonly Debug[], runById: RunLookup): Fact[] {
  const event = reports.findLast(({ detail }) => detail?.includes('"unlinked":[{'));
  const facts = event ? factsOf(run, event, runById).filter(isUnlinked).slice(0, 1) : [];
  return facts.map((fact) => ({ ...fact, sentence: ['An earlier result: ', ...fact.sentence] }));
}

/** What `withDevtools` saw of a run. Of a subscription's results, the last is told. */
export const storeNotes: NoteRule = (runById) => ({
  notesOf(run) {
    const events = storeLogOf(run.operation.client) ? storeEventsOf(run) : [];
    if (!events.length) return [];
    const reports = events.filter(hasReport);
    const isFailure = (event: Debug): boolean =>
      event.name === STORE_THREW || !!event.detail?.includes('"report":{"failure"');
    const told = [
      reports.findLast(isFailure),
      reports.findLast((event) => !isFailure(event)),
      events.findLast(({ name }) => name === STORE_MISS),
    ];
    const [failures = [], written = [], read = []] = told.map((event) => (event ? factsOf(run, event, runById) : []));
    if (run.operation.kind === 'subscription' && run.results.length > 1) {
      const [first] = written;
      if (first && !first.fault) first.sentence = ['Latest result: ', ...first.sentence];
      if (!written.some(isUnlinked)) written.push(...lastUnlinked(run, reports, runById));
    }
    const optimistic = run.operation.kind === 'mutation' ? optimisticFacts(run, reports, runById) : [];
    const facts = [...failures, ...written, ...optimistic, ...read].toSorted((a, b) => +!a.fault - +!b.fault);
    return [
      ...facts.map(({ fault, ...note }): Note => (fault ? { ...note, tone: 'warning' } : note)),
      ...warningNotes(events.filter(({ name }) => name === STORE_WARNING)),
    ];
  },
});
