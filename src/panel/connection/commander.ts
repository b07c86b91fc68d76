import { type Actions, type PanelCommand, randomId } from '../../protocol/messages';
import type { ClientAddress } from '../host/host';

interface PendingReply {
  port: number;
  resolve(output: string | undefined): void;
  reject(error: Error): void;
}

/** Sends the panel's commands to the apps, and matches their replies. A port names one connection. */
export abstract class Commander {
  private readonly replies = new Map<string, PendingReply>();

  abstract readonly connectedLogs: string[];

  protected abstract portOf(log: string): number | undefined;

  protected abstract command(port: number | undefined, command: PanelCommand): void;

  act<Name extends keyof Actions>(
    client: ClientAddress,
    action: Name,
    input: Actions[Name]['input'],
  ): { request: string; answer: Promise<string | undefined> } {
    const request = randomId();
    const command = { type: 'act', log: client.log, client: client.id, action, input, request } as PanelCommand;
    return { request, answer: this.ask(client.log, request, command) };
  }

  requestSnapshot(client?: ClientAddress): void {
    for (const log of client ? [client.log] : this.connectedLogs)
      this.command(this.portOf(log), { type: 'snapshot', log, client: client?.id });
  }

  readSource(log: string, url: string): Promise<string | undefined> {
    const request = randomId();
    return this.ask(log, request, { type: 'source', log, url, request });
  }

  /** A reply counts only if it comes from where the question went. */
  protected settle(
    port: number,
    { request, output, error }: { request: string; output?: string; error?: string },
  ): void {
    const reply = this.replies.get(request);
    if (reply?.port !== port) return;
    this.replies.delete(request);
    if (error === undefined) reply.resolve(output);
    else reply.reject(new Error(error));
  }

  protected rejectWaiting(port: number, error: string): void {
    for (const request of this.replies.keys()) this.settle(port, { request, error });
  }

  private ask(log: string, request: string, command: PanelCommand): Promise<string | undefined> {
    const port = this.portOf(log);
    if (port === undefined) return Promise.reject(new Error('The page, frame or process of this client is gone.'));
    return new Promise((resolve, reject) => {
      this.replies.set(request, { port, resolve, reject });
      this.command(port, command);
    });
  }
}
