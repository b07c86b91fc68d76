import type { Panel } from './panel.ts';
import { labelled } from './timeline-parts.ts';

export const NOTICE = '[data-testid="notice"]';
export const DOCUMENT = labelled('Document');
export const VARIABLES = labelled('Variables');
export const CONSOLE_STATUS = '[data-testid="console-status"]';

/** Why a control is disabled, as its tooltip has it. Empty if it is enabled. */
export const whyDisabled = (panel: Panel, label: string): Promise<string> =>
  panel.evaluate(
    (selector) => document.querySelector<HTMLElement>(`button${selector}[aria-disabled="true"]`)?.title ?? '',
    labelled(label),
  );

export async function pickOverride(panel: Panel, choice: string): Promise<void> {
  await panel.click(`button${labelled('Override')}`);
  await panel.clickText(choice, '[role="menu"] button');
}
