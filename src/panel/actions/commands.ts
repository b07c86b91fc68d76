import type { Operation } from '../../model/types';
import type { OverrideType } from '../../protocol/events';
import { REFUSED } from '../../protocol/messages';
import { tab, useConnection } from '../connection/live';
import type { LiveOverride } from '../connection/tab-reader';
import { useRecording } from '../state/recording';
import { messageOf, showNotice } from '../ui/notice';
import { NEEDS_FIRST_PLACE } from './availability';

type Place = Omit<LiveOverride, 'override'>;

interface Overridden extends Pick<Operation, 'label' | 'variables'> {
  /** The JSON that the user last applied. */
  editedText?: string;
}

/** Kept here because an override outlives its operation's row when the log is cleared. */
const overridden = new Map<string, Overridden>();

export const idOf = ({ log, client, key }: Place): string => `${log} ${client} ${key}`;

export const placeOf = ({ client: { info }, key }: Operation): Place => ({ log: info.log, client: info.id, key });

export const recallOverridden = (place: Place): Overridden | undefined => overridden.get(idOf(place));

function report(failure: string, { answer }: { answer: Promise<unknown> }, whyRefused: string): void {
  answer.catch((error) => showNotice(`${failure}. ${messageOf(error) === REFUSED ? whyRefused : messageOf(error)}`));
}

export function refetch({ client, key, label }: Operation): void {
  report(
    `${label} was not refetched`,
    tab.act(client.info, 'refetch', { key }),
    'The app is no longer using it, or is still waiting for it.',
  );
}

export function startOverride(operation: Operation, override: OverrideType, editedText?: string): void {
  const { client, key, label, variables } = operation;
  const id = idOf(placeOf(operation));
  overridden.set(id, { label, variables, editedText: editedText ?? overridden.get(id)?.editedText });
  const data: unknown = editedText && JSON.parse(editedText);
  report(`${label} was not overridden`, tab.act(client.info, 'override', { key, override, data }), NEEDS_FIRST_PLACE);
}

export function undoOverride({ log, client, key }: Place): void {
  report('The override was not undone', tab.act({ log, id: client }, 'override', { key }), NEEDS_FIRST_PLACE);
}

export function useOverride(operation: Operation): OverrideType | undefined {
  const id = idOf(placeOf(operation));
  const override = useConnection(({ overrides }) => overrides.find((live) => idOf(live) === id)?.override);
  // A file that was saved from this very page has the same ids.
  return useRecording((state) => !!state.file) ? undefined : override;
}
