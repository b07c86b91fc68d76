import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';

/** How the Android emulator, Genymotion and Docker Desktop name the loopback of the machine that they run on. */
const HOST_MACHINE_NAMES = ['10.0.2.2', '10.0.3.2', 'host.docker.internal'];

export interface Refusal {
  status: number;
  reason: string;
}

/** `anyone` gets the page's own files, which hold no data. */
export type Role = 'anyone' | 'app' | 'reader';

export interface Access {
  readerToken: string;
  /** Set where apps need one. It lets an app report, and nothing else. */
  appToken?: string;
  check(role: Role, headers: IncomingHttpHeaders, token: string | undefined): Refusal | undefined;
}

const newToken = (): string => randomBytes(16).toString('hex');

function isToken(given: string | undefined, token: string): boolean {
  const bytes = Buffer.from(given ?? '');
  return bytes.length === token.length && timingSafeEqual(bytes, Buffer.from(token));
}

const isLoopback = (name: string): boolean => /^(([\w-]+\.)*localhost|127(\.\d{1,3}){3}|\[::1\])$/.test(name);

/** Gives the name in a `host:port`, if that is all that the text holds. */
const nameIn = (host: string): string | undefined => /^([\w.-]+|\[[\da-f:.]+\])(?::\d{1,5})?$/.exec(host)?.[1];

/** Apps in a web view have origins such as `capacitor://localhost`, which `URL` does not give back. */
function readOrigin(text: string): string {
  const [, scheme, host = ''] = /^([a-z][a-z\d+.-]*):\/\/([^/]+)\/?$/.exec(text.toLowerCase()) ?? [];
  if (!nameIn(host) || !URL.canParse(text))
    throw new Error(`--allow-origin takes one origin, such as https://app.example.com:3000, and not “${text}”.`);
  return `${scheme}://${new URL(text).host.toLowerCase()}`;
}

/** Decides who may do what. `host` is the `--host` option. */
export function createAccess(host: string | undefined, allowOrigin: readonly string[]): Access {
  const origins = allowOrigin.map(readOrigin);
  const readerToken = newToken();
  const appToken = host === undefined ? undefined : newToken();
  const ownNames = host === undefined ? [] : [host, hostname(), `${hostname()}.local`].map((one) => one.toLowerCase());

  /** A site can point a name of its own at this machine, and so become the viewer's origin. It cannot with a number. */
  const isOurName = (name: string, role: Role): boolean =>
    isLoopback(name) ||
    ownNames.includes(name) ||
    (host !== undefined && isIP(name.replace(/^\[|\]$/g, '')) !== 0) ||
    (role === 'app' && HOST_MACHINE_NAMES.includes(name));

  /** React Native on Android gives the socket's own address as its origin. */
  const isAllowed = (origin: string, ownHost: string, role: Role): boolean => {
    const originHost = /^https?:\/\/(.+)$/.exec(origin)?.[1] ?? '';
    return (
      origins.includes(origin) || originHost === ownHost || (role === 'app' && isLoopback(nameIn(originHost) ?? ''))
    );
  };

  return {
    readerToken,
    appToken,
    check(role, headers, token) {
      const ownHost = headers.host?.toLowerCase() ?? '';
      const origin = headers.origin?.toLowerCase();
      if (!isOurName(nameIn(ownHost) ?? '', role)) {
        const reason = `The viewer does not answer to the name ${quote(ownHost)}. Use the address that it printed, or start it with --host.`;
        return { status: 403, reason };
      }
      if (origin !== undefined && !isAllowed(origin, ownHost, role)) {
        const reason = `The origin ${quote(origin)} is not allowed. If it is your app, give it to the viewer with --allow-origin.`;
        return { status: 403, reason };
      }
      if (role === 'anyone' || isToken(token, readerToken)) return undefined;
      if (role === 'reader')
        return { status: 401, reason: 'The token is missing or wrong. Use the whole address that the viewer printed.' };
      if (appToken === undefined || isToken(token, appToken)) return undefined;
      const reason =
        'With --host an app needs a token, which is new at each start. Use the url that the viewer printed.';
      return { status: 401, reason };
    },
  };
}

/** A header's value goes back in a header, and to the terminal. */
const quote = (text: string): string => `"${text.slice(0, 100).replace(/[^\w.:/[\]-]/g, '?')}"`;
