import type { ActionCommand } from './messages';

type Action = ActionCommand & { log?: string };

/** Remembers who started each request and override, so that a reader who leaves ends its own and nobody else's. */
export class UndoList<Owner> {
  private readonly entries = new Map<string, { owner: Owner; undo: Action }>();

  /** An override belongs to whoever set it last. */
  note(owner: Owner, command: Action): void {
    const keyOf = (id: string | number): string => JSON.stringify([command.log, command.client, id]);
    if (command.action === 'override') {
      const { key, override } = command.input;
      if (override) this.entries.set(keyOf(key), { owner, undo: { ...command, input: { key } } });
      else this.entries.delete(keyOf(key));
    } else if (command.action === 'cancel') this.entries.delete(keyOf(command.input.execution));
    else if (command.action !== 'refetch') {
      const undo: Action = { ...command, action: 'cancel', input: { execution: command.request } };
      this.entries.set(keyOf(command.request), { owner, undo });
    }
  }

  /** Requests come first, since undoing an override runs its query again for whoever still holds it. */
  take(owner: Owner): Action[] {
    const undos: Action[] = [];
    for (const [key, entry] of this.entries) {
      if (entry.owner !== owner) continue;
      this.entries.delete(key);
      undos[entry.undo.action === 'cancel' ? 'unshift' : 'push'](entry.undo);
    }
    return undos;
  }
}
