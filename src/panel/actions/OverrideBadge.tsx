import './actions.css';
import type { ReactNode } from 'react';
import type { Operation } from '../../model/types';
import { OVERRIDE_LABELS } from '../../model/wording/explain';
import { Icon } from '../ui/Icon';
import { useOverride } from './commands';

export function OverrideBadge({ operation }: { operation: Operation }): ReactNode {
  const override = useOverride(operation);
  const label = override && `Overridden: ${OVERRIDE_LABELS[override]}`;
  return (
    label && (
      <span className="override-badge" role="img" aria-label={label} title={label} data-testid="override-badge">
        <Icon name="override" size={14} />
      </span>
    )
  );
}
