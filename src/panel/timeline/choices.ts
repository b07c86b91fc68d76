import * as v from 'valibot';
import { create } from 'zustand';
import { host } from '../host/host';
import { changeSettings, useSettings } from '../state/settings';

export type ArrangementName = 'lanes' | 'list' | 'story' | 'documents';

const DEFAULT_SORT = { id: 'requests', direction: -1 } as const;

/** Each is stored under its own name, so one that is unknown or damaged leaves the others alone. */
const choicesSchema = v.object({
  /** It takes the place of the `layout` setting, which knows only lanes and the list. */
  arrangement: v.fallback(v.nullable(v.picklist(['story', 'documents'])), null),
  foldIdleTime: v.fallback(v.boolean(), true),
  groupByDocument: v.fallback(v.boolean(), true),
  documentSort: v.fallback(v.object({ id: v.string(), direction: v.picklist([1, -1]) }), DEFAULT_SORT),
});

type Choices = v.InferOutput<typeof choicesSchema>;

export const useChoices = create<Choices>(() => v.parse(choicesSchema, {}));

let isLoaded = false;
/** What the user chose while storage was still being read is the newer. */
const chosenHere: Partial<Choices> = {};

export function loadChoices(): void {
  if (isLoaded) return;
  isLoaded = true;
  host.storage.get(Object.keys(choicesSchema.entries)).then(
    (stored) => useChoices.setState(v.parse(choicesSchema, { ...stored, ...chosenHere })),
    // Storage is denied: the defaults apply.
    () => {},
  );
}

export function choose(changes: Partial<Choices>): void {
  useChoices.setState(changes);
  Object.assign(chosenHere, changes);
  // Where storage is denied, the choice lasts as long as the panel.
  host.storage.set(changes).catch(() => {});
}

export function chooseArrangement(name: ArrangementName): void {
  if (name === 'story' || name === 'documents') choose({ arrangement: name });
  else {
    choose({ arrangement: null });
    void changeSettings({ layout: name });
  }
}

export function useChosenArrangement(): ArrangementName {
  const layout = useSettings((settings) => settings.layout);
  return useChoices((choices) => choices.arrangement) ?? layout;
}
