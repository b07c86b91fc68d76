import { ASK_STARTED, STARTED } from '../../protocol/messages';
import { endpointOf } from './read-event';

const MAX_KEYS = 50_000;

/** The operations that our own hook has recorded in this frame, which the old exchange must not add again. */
export class ObservedOperations {
  private readonly endpoints = new Map<unknown, Set<string>>();

  constructor() {
    window.addEventListener(STARTED, (event) => {
      try {
        const [key, context] = JSON.parse((event as CustomEvent<string>).detail);
        const known = this.endpoints.get(key) ?? new Set<string>();
        this.endpoints.delete(key);
        this.endpoints.set(key, known.add(endpointOf(JSON.parse(context))));
        if (this.endpoints.size > MAX_KEYS) this.endpoints.delete(this.endpoints.keys().next().value);
      } catch {
        // Any script can raise this event.
      }
    });
  }

  /** A posted message arrives in a later task, so by now a hook has recorded whatever the message is about. */
  refresh(): void {
    window.dispatchEvent(new CustomEvent(ASK_STARTED));
  }

  get isEmpty(): boolean {
    return !this.endpoints.size;
  }

  /** With no endpoint, asks about the key alone. */
  has(key: number, endpoint?: string): boolean {
    const known = this.endpoints.get(key);
    return !!known && (endpoint === undefined || known.has(endpoint));
  }
}
