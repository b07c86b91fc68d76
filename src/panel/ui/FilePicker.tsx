import type { ReactNode, Ref } from 'react';

interface Props {
  /** A click on it opens the browser's dialog. */
  ref: Ref<HTMLInputElement>;
  testId: string;
  onPick(file: File): void;
}

export function FilePicker({ ref, testId, onPick }: Props): ReactNode {
  return (
    <input
      ref={ref}
      type="file"
      hidden
      data-testid={testId}
      onChange={({ target }) => {
        const file = target.files?.[0];
        if (file) onPick(file);
        // So that picking the same file again counts as a change.
        target.value = '';
      }}
    />
  );
}
