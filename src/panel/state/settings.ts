import * as v from 'valibot';
import { create } from 'zustand';
import { host } from '../host/host';

/** Each is stored under its own name, so one that is unknown or damaged leaves the others alone. */
const settingsSchema = v.object({
  preserveLog: v.fallback(v.boolean(), false),
  layout: v.fallback(v.picklist(['lanes', 'list']), 'lanes'),
  /** Names to mask beside the built-in ones, separated by commas. */
  maskedNames: v.fallback(v.string(), ''),
  /** Names that the built-in rules leave alone, separated by commas. */
  keptNames: v.fallback(v.string(), ''),
});

export type Settings = v.InferOutput<typeof settingsSchema>;

export const useSettings = create<Settings>(() => v.getFallbacks(settingsSchema));

export async function loadSettings(): Promise<void> {
  try {
    const stored = await host.storage.get(Object.keys(settingsSchema.entries));
    useSettings.setState(v.parse(settingsSchema, { ...useSettings.getState(), ...stored }));
  } catch {
    // Storage is denied: the defaults apply.
  }
}

export async function changeSettings(changes: Partial<Settings>): Promise<void> {
  useSettings.setState(changes);
  try {
    await host.storage.set(changes);
  } catch {
    // Storage is denied: the change lasts as long as the panel.
  }
}
