import { type ReactNode, useState } from 'react';

/** Shows `disguise` until it is clicked. If that is the text itself, there is nothing to hide. */
export function Secret({ text, disguise }: { text: string; disguise: string }): ReactNode {
  const [revealed, setRevealed] = useState<string>();
  if (text === disguise || revealed === text) return text;
  return (
    <button
      type="button"
      className="secret"
      title="Hidden credential. Click to show it."
      onClick={() => setRevealed(text)}
    >
      {disguise}
    </button>
  );
}
