import { create } from 'zustand';
import type { Entity } from '../../model/entities/types';
import type { Client, Operation, Run } from '../../model/types';
import { showTab } from './navigation';
import { useRecording } from './recording';

export type Side = 'before' | 'after';

const MAX_TRAIL = 100;

/** What is picked within one client. It outlasts a visit to another tab. */
interface Picks {
  client?: Client;
  /** Set while the entities are shown as they were around a run. */
  moment?: { run: number; side: Side };
  /** The id of the selected entity, after those of the entities whose links led to it. */
  trail: readonly string[];
  fieldId?: string;
  operation?: Operation;
  /** The types that the user opened or closed. */
  toggled: ReadonlyMap<string, boolean>;
}

interface CacheState extends Picks {
  view: 'entities' | 'operations';
  search: string;
}

const NO_PICKS: Picks = {
  client: undefined,
  moment: undefined,
  trail: [],
  fieldId: undefined,
  operation: undefined,
  toggled: new Map(),
};

export const useCacheState = create<CacheState>(() => ({ view: 'entities', search: '', ...NO_PICKS }));

export function pickClient(client: Client): void {
  if (client !== useCacheState.getState().client) useCacheState.setState({ ...NO_PICKS, client });
}

export const toggleType = (typename: string, isOpen: boolean): void =>
  useCacheState.setState(({ toggled }) => ({ toggled: new Map(toggled).set(typename, isOpen) }));

export function selectEntity(entity: Entity): void {
  toggleType(entity.typename, true);
  useCacheState.setState({ trail: [entity.id] });
}

export function followLink(entity: Entity): void {
  toggleType(entity.typename, true);
  useCacheState.setState(({ trail }) => ({ trail: [...trail, entity.id].slice(-MAX_TRAIL), fieldId: undefined }));
}

export const goBack = (): void => useCacheState.setState(({ trail }) => ({ trail: trail.slice(0, -1) }));

export const showOperation = (operation: Operation): void =>
  useCacheState.setState({ view: 'operations', search: '', operation });

export function showCacheAround(run: Run, side: Side): void {
  pickClient(run.operation.client);
  useCacheState.setState({ view: 'entities', moment: { run: run.id, side } });
  showTab('cache');
}

useRecording.subscribe(({ session }, before) => {
  if (session !== before.session) useCacheState.setState(NO_PICKS);
});
