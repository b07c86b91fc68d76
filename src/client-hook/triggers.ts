import type { Trigger } from '../protocol/events';
import { describeElement } from './describe-element';
import type { Redaction } from './redaction';

/** Focus is not among them: the browser reports it in the same way when a script moves it. */
const USER_INPUT =
  /^((dbl|aux)?click|contextmenu|(mouse|pointer|touch|key|drag|composition)[a-z]+|(before)?input|change|submit|reset|drop|paste|cut|copy|wheel|scroll(end)?)$/;

const PRESS = /click|menu|^(mouse|pointer)(down|up)/;

/** In a simulated DOM every event comes from a script, which stands for the user. */
const isFromUser = (event: Event): boolean => event.isTrusted || /jsdom|happydom/i.test(window.navigator?.userAgent);

/** An element is described once for each event, before a render has changed it further. */
const described = /* @__PURE__ */ new WeakMap<Event, [id: number, role: string, name: string]>();
let lastId = 0;

/** The user's input that is being handled at this moment, if any is. */
export function currentTrigger(redaction?: Pick<Redaction, 'label'>): Trigger | undefined {
  const event = typeof window === 'object' ? window?.event : undefined;
  if (!event || !USER_INPUT.test(event.type) || !isFromUser(event)) return undefined;
  try {
    const node = ((event as SubmitEvent).submitter ?? event.composedPath()[0]) as Node;
    // Media queries, connections and their like send `change` too.
    if (!node.nodeType && event.type === 'change') return undefined;
    const known = described.get(event) ?? [++lastId, ...describeElement(node, PRESS.test(event.type))];
    described.set(event, known);
    const [id, role, name] = known;
    const shown = shorten(redaction && name ? redaction.label(name) : name);
    return { event: event.type, target: shown ? `${role} “${shown}”` : role, id };
  } catch {
    // A form's fields can shadow its own properties. The operation is worth recording without its input.
    return undefined;
  }
}

const MAX_NAME_CHARS = 60;

/** Cuts between words, since masking would not know the half of a secret. */
const shorten = (name: string): string =>
  name.length > MAX_NAME_CHARS ? `${name.slice(0, name.lastIndexOf(' ', MAX_NAME_CHARS) + 1).trim()}…` : name;
