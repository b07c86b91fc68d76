import './parts.css';
import { type ReactNode, useMemo } from 'react';
import { errorMessages } from '../../model/wording/error-words';
import type { EncodedValue } from '../../protocol/events';
import { Icon } from '../ui/Icon';

export function ErrorMessages({ error }: { error: EncodedValue }): ReactNode {
  const text = useMemo(() => errorMessages(error).join('\n'), [error]);
  return (
    <p className="note error" data-testid="error-message">
      <Icon name="error" size={14} /> {text}
    </p>
  );
}
