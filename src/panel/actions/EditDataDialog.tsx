import { type ReactNode, useState } from 'react';
import type { Operation } from '../../model/types';
import { hasData } from '../../model/values';
import { isRecord } from '../../protocol/decode-value';
import { editableJson } from '../state/editable-json';
import { Dialog } from '../ui/Dialog';
import { messageOf } from '../ui/notice';
import { placeOf, recallOverridden, startOverride, useOverride } from './commands';

function lastRealData({ runs }: Operation): string {
  const results = runs.flatMap((run) => run.results);
  return results.findLast(({ isSimulated, event }) => !isSimulated && hasData(event.data))?.event.data ?? '{}';
}

function problemWith(text: string): string | undefined {
  try {
    const data: unknown = JSON.parse(text);
    return data === null || isRecord(data) ? undefined : 'The data of a result is an object, or null.';
  } catch (error) {
    return `This is not JSON: ${messageOf(error).replace(/^JSON\.parse: /, '')}`;
  }
}

export function EditDataDialog({ operation, onClose }: { operation: Operation; onClose(): void }): ReactNode {
  const applied = useOverride(operation) === 'data' ? recallOverridden(placeOf(operation))?.editedText : undefined;
  const [real] = useState(() => editableJson(lastRealData(operation)));
  const [text, setText] = useState(applied ?? real.text);
  const [problem, setProblem] = useState<string>();

  const apply = (): boolean => {
    const found = problemWith(text);
    setProblem(found);
    if (!found) startOverride(operation, 'data', text);
    return !found;
  };

  return (
    <Dialog
      title={`Return edited data for ${operation.label}`}
      confirmLabel="Apply"
      className="edit-data"
      onConfirm={apply}
      onClose={onClose}
    >
      <textarea
        className="mono"
        aria-label="Data, as JSON"
        aria-invalid={!!problem}
        spellCheck={false}
        value={text}
        onChange={({ target }) => setText(target.value)}
      />
      {problem && (
        <p className="text-error" role="alert">
          {problem}
        </p>
      )}
      {real.isInexact && <p className="text-warning">Values that were cut, or that JSON cannot hold, are stand-ins.</p>}
    </Dialog>
  );
}
