import type { ReactNode } from 'react';
import type { OperationKind } from '../../protocol/events';
import { useSession } from '../state/recording';
import { changeSettings, useSettings } from '../state/settings';
import { IconButton } from '../ui/Icon';
import { Popover } from '../ui/Popover';
import { OUTCOMES, type Outcome, parseTerms } from './filter';
import { Legend } from './Legend';
import { useFilter } from './use-filtered';
import { fitAll, followLive, holdRange, useViewport } from './viewport';

const KINDS: OperationKind[] = ['query', 'mutation', 'subscription'];
const MAX_LISTED_CLIENTS = 100;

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
  const labels = useSession()
    .clients.slice(-MAX_LISTED_CLIENTS)
    .map((client) => client.label);
  if (picked !== undefined && !labels.includes(picked)) labels.unshift(picked);
  if (labels.length < 2 && picked === undefined) return null;
  return (
    <select
      className="select"
      aria-label="Client"
      value={picked ?? ''}
      onChange={({ target }) => useFilter.setState({ client: target.value || undefined })}
    >
      <option value="">All clients</option>
      {labels.map((label) => (
        <option key={label}>{label}</option>
      ))}
    </select>
  );
}

export function TimelineToolbar(): ReactNode {
  const { text, kinds, outcomes } = useFilter();
  const layout = useSettings((settings) => settings.layout);
  const mode = useViewport((state) => state.mode.type);
  const { error } = parseTerms(text);
  return (
    <div className="toolbar timeline-toolbar">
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
      <div className="toolbar-group view-tools">
        <IconButton icon="fit" label="Show everything" shortcut="0" aria-pressed={mode === 'fit'} onClick={fitAll} />
        <IconButton
          icon="follow"
          label="Follow live"
          aria-pressed={mode === 'follow'}
          onClick={() => (mode === 'follow' ? holdRange() : followLive())}
        />
        <span className="divider" />
        <IconButton
          icon="lanes"
          label="Show as lanes"
          aria-pressed={layout === 'lanes'}
          onClick={() => changeSettings({ layout: 'lanes' })}
        />
        <IconButton
          icon="list"
          label="Show as a list of runs"
          aria-pressed={layout === 'list'}
          onClick={() => changeSettings({ layout: 'list' })}
        />
        <Popover icon="help" label="Legend and keys">
          <Legend />
        </Popover>
      </div>
    </div>
  );
}
