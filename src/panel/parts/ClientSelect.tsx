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

/** A menu of the newest clients. The picked one is always among them. */
export function ClientSelect<Choice>({ choices, picked, labelOf, onPick, noneLabel }: Props<Choice>): ReactNode {
  const listed: (Choice | undefined)[] = choices.slice(-MAX_LISTED);
  if (picked !== undefined && !listed.includes(picked)) listed.unshift(picked);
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
        // biome-ignore lint/suspicious/noArrayIndexKey: an option holds no state, and two clients may share a label.
        <option key={index} value={index}>
          {choice === undefined ? noneLabel : labelOf(choice)}
        </option>
      ))}
    </select>
  );
}
