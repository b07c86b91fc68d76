import { once } from 'node:events';
import type { Server } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { networkInterfaces } from 'node:os';

const LOOPBACK = '127.0.0.1';

function adviceFor({ code, message }: NodeJS.ErrnoException, host: string, port: number): string {
  const other = port === 65_535 ? port - 1 : port + 1;
  if (code === 'EADDRINUSE')
    return `Port ${port} is in use. If that is a viewer, open the address that it printed. Otherwise start this one with --port ${other}, and call connectViewer({ url: 'http://${LOOPBACK}:${other}' }) in the app.`;
  if (code === 'EACCES') return `This user may not listen on port ${port}. Choose one above 1023 with --port.`;
  if (code === 'EADDRNOTAVAIL' || code === 'ENOTFOUND' || code === 'EAI_AGAIN')
    return `${host} is not an address of this machine. Give --host one that is, or leave it out.`;
  return `The viewer could not listen on ${host}, port ${port}: ${message}`;
}

/** Rejects with advice for the user. */
export async function listen(server: Server, port: number, host = LOOPBACK): Promise<void> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw new Error(adviceFor(error as Error, host, port), { cause: error });
  }
}

/** The origins at which this machine, and another, reach a server. They differ if it listens on every address. */
export function originsOf(
  { address, port }: AddressInfo,
  interfaces = networkInterfaces,
): { own: string; forApps: string } {
  const originAt = (host: string): string => `http://${isIPv6(host) ? `[${host}]` : host}:${port}`;
  if (address !== '0.0.0.0' && address !== '::') return { own: originAt(address), forApps: originAt(address) };
  const outward = Object.values(interfaces())
    .flat()
    .find((one) => one?.family === 'IPv4' && !one.internal);
  return { own: originAt(LOOPBACK), forApps: originAt(outward?.address ?? LOOPBACK) };
}
