import { type ReactNode, useMemo } from 'react';
import type { OperationKind } from '../../protocol/events';
import { ClientSelect } from '../parts/ClientSelect';
import { useSession } from '../state/recording';
import { OUTCOMES, type Outcome } from './filter';
import { parseTerms } from './filter-terms';
import { useFilter } from './use-arranged';

const KINDS: OperationKind[] = ['query', 'mutation', 'subscription'];

interface ChipsProps<Value> {
  label: string;
  values: readonly Value[];
  picked: readonly Value[];
  onChange(picked: Value[]): void;
}

function Chips<Value extends string>({ label, values, picked, onChange }: ChipsProps<Value>): ReactNode {
  return (
    <fieldset className="toolbar-group" aria-label={label}>
      {values.map((value) => (
        <button
          key={value}
          type="button"
          className="chip"
          aria-pressed={picked.includes(value)}
          onClick={() =>
            onChange(picked.includes(value) ? picked.filter((other) => other !== value) : [...picked, value])
          }
        >
          {value.charAt(0).toUpperCase() + value.slice(1)}
        </button>
      ))}
    </fieldset>
  );
}

function ClientPicker(): ReactNode {
  const picked = useFilter((filter) => filter.client);
  const labels = [...new Set(useSession().clients.map((client) => client.label))];
  if (labels.length < 2 && picked === undefined) return null;
  return (
    <ClientSelect
      choices={labels}
      picked={picked}
      labelOf={(label) => label}
      noneLabel="All clients"
      onPick={(client) => useFilter.setState({ client })}
    />
  );
}

export function FilterBar(): ReactNode {
  const { text, kinds, outcomes } = useFilter();
  const { error } = useMemo(() => parseTerms(text), [text]);
  return (
    <div className="toolbar">
      <div className="toolbar-group filter">
        <input
          type="search"
          className="field"
          aria-label="Filter"
          aria-invalid={!!error}
          placeholder="Filter"
          title={error ?? 'Searches names, variables and results. Takes word, -word, "a phrase" and /regex/.'}
          spellCheck={false}
          value={text}
          onChange={({ target }) => useFilter.setState({ text: target.value })}
        />
        <ClientPicker />
      </div>
      <div className="toolbar-group chips">
        <Chips
          label="Kind"
          values={KINDS}
          picked={kinds}
          onChange={(picked) => useFilter.setState({ kinds: picked })}
        />
        <span className="divider" />
        <Chips
          label="Outcome"
          values={Object.keys(OUTCOMES) as Outcome[]}
          picked={outcomes}
          onChange={(picked) => useFilter.setState({ outcomes: picked })}
        />
      </div>
    </div>
  );
}
