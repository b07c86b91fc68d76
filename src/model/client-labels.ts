import type { ClientInfo } from '../protocol/events';

/** A server makes a client for each request, so there they all count as one. */
export const isOnServer = ({ source }: ClientInfo): boolean => source?.kind === 'server';

function baseOf({ name, source }: ClientInfo): string {
  const place = source?.kind === 'server' && !/server/i.test(source.name) ? `${source.name} server` : source?.name;
  return [name, place].filter(Boolean).join(' · ');
}

/** Names clients by their name and source, and numbers those that would read alike. */
export class ClientLabels {
  private readonly counts = new Map<string, number>();

  next(info: ClientInfo): string {
    const base = baseOf(info);
    if (isOnServer(info)) return base;
    const number = (this.counts.get(base) ?? 0) + 1;
    this.counts.set(base, number);
    if (!base) return `Client ${number}`;
    return number > 1 ? `${base} (${number})` : base;
  }

  keepOnly(clients: readonly ClientInfo[]): void {
    const inUse = new Set(clients.map(baseOf));
    for (const base of this.counts.keys()) if (!inUse.has(base)) this.counts.delete(base);
  }
}
