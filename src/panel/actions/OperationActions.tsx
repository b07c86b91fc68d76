import { type ReactNode, useState } from 'react';
import type { Operation, Run } from '../../model/types';
import { OVERRIDE_TYPES, type OverrideType } from '../../protocol/events';
import { openInConsole } from '../state/draft';
import { useSession } from '../state/recording';
import { ActionButton } from '../ui/ActionButton';
import { Menu, type MenuItem } from '../ui/Menu';
import { whyNotOpen, whyNotOverride, whyNotRefetch } from './availability';
import { placeOf, refetch, startOverride, undoOverride, useOverride } from './commands';
import { EditDataDialog } from './EditDataDialog';
import { useReach } from './use-reach';

const CHOICES: Record<OverrideType, string> = {
  hang: 'Hang',
  'network-error': 'Fail with a network error',
  'graphql-error': 'Fail with a GraphQL error',
  data: 'Return edited data…',
};

/** Three icon buttons for a toolbar. `run` is the one that Open in Run copies: by default, the newest. */
export function OperationActions({ operation, run }: { operation: Operation; run?: Run }): ReactNode {
  useSession();
  const reach = useReach();
  const current = useOverride(operation);
  const [edited, setEdited] = useState<Operation>();
  const items: MenuItem[] = OVERRIDE_TYPES.map((type) => ({
    key: type,
    content: CHOICES[type],
    isChecked: type === current,
    onPick: () => (type === 'data' ? setEdited(operation) : startOverride(operation, type)),
  }));
  if (current) items.push({ key: 'undo', content: 'Undo override', onPick: () => undoOverride(placeOf(operation)) });

  return (
    <div className="operation-actions" data-testid="operation-actions">
      <ActionButton
        icon="run"
        label="Open in Run"
        whyNot={whyNotOpen(operation)}
        onClick={() => openInConsole(operation, run)}
      />
      <ActionButton
        icon="refetch"
        label="Refetch"
        title="Refetch from the network"
        whyNot={whyNotRefetch(operation, reach, !!current)}
        onClick={() => refetch(operation)}
      />
      <Menu
        icon="override"
        label="Override"
        className={current && 'is-overriding'}
        whyNot={whyNotOverride(operation, reach)}
        items={items}
        width={200}
      />
      {edited && <EditDataDialog operation={edited} onClose={() => setEdited(undefined)} />}
    </div>
  );
}
