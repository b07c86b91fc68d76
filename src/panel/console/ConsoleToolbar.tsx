import { type ReactNode, useEffect } from 'react';
import { ClientSelect } from '../parts/ClientSelect';
import { KindBadge } from '../parts/run-labels';
import { type Draft, POLICIES, toPolicy, useDraft } from '../state/draft';
import { ActionButton } from '../ui/ActionButton';
import { IconButton } from '../ui/Icon';
import { withModifier } from '../ui/keys';
import { Menu, type MenuItem } from '../ui/Menu';
import { messageOf } from '../ui/notice';
import { clientId } from './clients';
import { clearHistory, loadHistory, useHistory } from './history';
import { prettifyDocument, prettifyJson } from './prettify';
import { stopExecution, useExecution } from './sender';
import type { Target } from './use-target';

function prettify(): void {
  const changes: Partial<Draft> = { note: undefined };
  for (const [part, format] of [
    ['variables', prettifyJson],
    ['document', prettifyDocument],
  ] as const) {
    const text = useDraft.getState()[part];
    try {
      if (text.trim()) changes[part] = format(text);
    } catch (error) {
      changes.note = `Prettify left the ${part} alone. ${messageOf(error)}`;
    }
  }
  useDraft.setState(changes);
}

function HistoryMenu(): ReactNode {
  const entries = useHistory((history) => history.entries);
  useEffect(loadHistory, []);
  const items: MenuItem[] = entries.map(({ kind, label, document, variables, policy }, index) => ({
    key: String(index),
    title: document.slice(0, 500),
    content: (
      <>
        <KindBadge kind={kind} />
        <span className="ellipsis">
          {label} <span className="muted">{variables.slice(0, 200)}</span>
        </span>
      </>
    ),
    onPick: () =>
      useDraft.setState({ document, variables, policy: toPolicy(policy), replayOf: label, note: undefined }),
  }));
  return (
    <Menu
      icon="history"
      label="History"
      whyNot={entries.length ? undefined : 'Nothing has been run yet.'}
      items={[...items, { key: 'clear', content: <span className="muted">Clear history</span>, onPick: clearHistory }]}
      width={300}
    />
  );
}

export function ConsoleToolbar({ target, onSend }: { target: Target; onSend(): void }): ReactNode {
  const policy = useDraft((draft) => draft.policy);
  const whyNotStop = useExecution(({ execution }) => {
    if (execution?.phase !== 'live') return 'Nothing is running.';
    return execution.kind === 'mutation' ? 'A mutation cannot be called back.' : undefined;
  });
  const { client, choices, whyNot } = target;
  return (
    <div className="toolbar console-toolbar">
      <ActionButton
        label="Run"
        title={`Run the operation at the cursor (${withModifier('Enter')})`}
        className="primary"
        whyNot={whyNot}
        onClick={onSend}
      />
      <ActionButton label="Stop" whyNot={whyNotStop} onClick={stopExecution} />
      <span className="divider" />
      {client && (
        <ClientSelect
          choices={choices}
          picked={choices.find((choice) => clientId(choice.client) === clientId(client))}
          labelOf={({ label }) => label}
          onPick={(choice) => useDraft.setState({ client: choice?.client })}
        />
      )}
      <select
        className="select"
        aria-label="Request policy"
        title="Request policy, for queries"
        value={policy}
        onChange={({ target }) => useDraft.setState({ policy: toPolicy(target.value) })}
      >
        {POLICIES.map((name) => (
          <option key={name}>{name}</option>
        ))}
      </select>
      <span className="divider" />
      <IconButton icon="prettify" label="Prettify" onClick={prettify} />
      <HistoryMenu />
    </div>
  );
}
