import { create } from 'zustand';
import type { ClientInfo } from '../../protocol/events';
import type { Actions } from '../../protocol/messages';
import { eventListeners, tab } from '../connection/live';
import { messageOf } from '../ui/notice';
import { advance, type Execution, newExecution } from './execution';

/** The Run tab follows one execution at a time. It goes on while other tabs are on show. */
export const useExecution = create<{ execution?: Execution }>(() => ({}));

function update(change: (execution: Execution) => Execution): void {
  const { execution } = useExecution.getState();
  const changed = execution && change(execution);
  if (changed !== execution) useExecution.setState({ execution: changed });
}

eventListeners.add((event) => update((execution) => advance(execution, event)));

export function stopExecution(): void {
  update((execution) => {
    // A mutation cannot be called back, and the timeline needs a reader for its result.
    if (execution.phase !== 'live' || execution.kind === 'mutation') return execution;
    // A page that cannot be reached lets go of it by itself.
    tab.act(execution.client, 'cancel', { execution: execution.request }).answer.catch(() => {});
    return { ...execution, phase: 'stopped' };
  });
}

export function execute(client: ClientInfo, input: Actions['execute']['input']): void {
  stopExecution();
  const { request, answer } = tab.act(client, 'execute', input);
  useExecution.setState({ execution: newExecution(request, client, input.kind) });
  answer.catch((error) =>
    update((execution) =>
      execution.request === request && !execution.start
        ? { ...execution, phase: 'refused', refusal: messageOf(error) }
        : execution,
    ),
  );
}
