import type { ReactNode } from 'react';

/** An app that makes a client on every render must not fill the menu. */
const MAX_LISTED = 100;

interface Props<Choice> {
  /** Oldest first. */
  choices: readonly Choice[];
  picked: Choice | undefined;
  labelOf(choice: Choice): string;
  onPick(choice: Choice | undefined): void;
  /** Adds a first entry with this label, which picks no client. */
  noneLabel?: string;
}

/**
 * A menu of the newest clients. The picked one is always among them. Those that a server makes for each request share
 * a label, and are listed once.
 */
export function ClientSelect<Choice>({ choices, picked, labelOf, onPick, noneLabel }: Props<Choice>): ReactNode {
  const newest = new Map<string, Choice>();
  for (let index = choices.length - 1; index >= 0 && newest.size < MAX_LISTED; index--) {
    const choice = choices[index] as Choice;
    const label = labelOf(choice);
    if (!newest.has(label)) newest.set(label, choice);
  }
  if (picked !== undefined) newest.set(labelOf(picked), picked);
  const listed: (Choice | undefined)[] = [...newest.values()].reverse();
  if (noneLabel) listed.unshift(undefined);
  return (
    <select
      className="select"
      aria-label="Client"
      title="Client"
      value={listed.indexOf(picked)}
      onChange={({ target }) => onPick(listed[target.selectedIndex])}
    >
      {listed.map((choice, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: an option holds no state.
        <option key={index} value={index}>
          {choice === undefined ? noneLabel : labelOf(choice)}
        </option>
      ))}
    </select>
  );
}
