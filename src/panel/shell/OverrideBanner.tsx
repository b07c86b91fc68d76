import type { ReactNode } from 'react';
import { OVERRIDE_LABELS } from '../../model/wording/explain';
import { idOf, recallOverridden, undoOverride } from '../actions/commands';
import { useConnection } from '../connection/live';
import { VariablesDigest } from '../parts/run-labels';
import { Icon } from '../ui/Icon';

/** Every active override on one line, whatever the tab and whatever the log still holds. */
export function OverrideBanner(): ReactNode {
  const overrides = useConnection((state) => state.overrides);
  if (!overrides.length) return null;
  return (
    <div className="banner warning override-banner" role="status" data-testid="override-banner">
      <Icon name="override" />
      <ul>
        {overrides.map((live) => {
          const operation = recallOverridden(live);
          const label = operation?.label ?? 'A query';
          return (
            <li key={idOf(live)}>
              <span className="ellipsis">
                <b>{label}</b> {operation && <VariablesDigest operation={operation} />}
              </span>
              <span>is overridden: {OVERRIDE_LABELS[live.override]}</span>
              <button
                type="button"
                className="button"
                aria-label={`Undo the override of ${label}`}
                onClick={() => undoOverride(live)}
              >
                Undo
              </button>
            </li>
          );
        })}
      </ul>
      {overrides.length > 1 && (
        <button type="button" className="button" onClick={() => overrides.forEach(undoOverride)}>
          Undo all
        </button>
      )}
    </div>
  );
}
