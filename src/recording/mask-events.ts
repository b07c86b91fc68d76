import { type CredentialRules, isCredentialOr } from '../protocol/credentials';
import type { ClientInfo, LensEvent, RunInfo, Trigger } from '../protocol/events';
import { createMasker, type IsSecret, MASKED, type MaskString, matchesAny, type NameRule } from '../protocol/mask';
import { ENCODED_FIELDS } from '../protocol/pack';
import { remembering } from '../protocol/remembering';
import { rulesForDocument, VARIABLES } from '../protocol/renamed-secrets';
import { KnownSecrets } from './known-secrets';

export interface MaskOptions {
  /** Names to mask beside the built-in ones. A string matches a whole name in any case. */
  redact?: readonly NameRule[];
  /** Names that the built-in rules leave alone. `redact` comes first, and a JWT or a `Bearer` value is still masked. */
  keep?: readonly NameRule[];
}

export interface MaskedEvents {
  events: LensEvent[];
  /** The names under which something was masked, in alphabetical order. */
  names: string[];
}

const FREE_TEXT_FIELDS = ['message', 'stack', 'url', 'statusText'];

type Mask = (text: string) => string;

/** One pass over the events. `text` gives the mask for one of their free-text fields. */
interface Pass {
  value: Mask;
  variables: Mask;
  document: Mask;
  text(field: string): Mask;
}

function createPass(rules: IsSecret, maskString: (field: string) => MaskString): Pass {
  return {
    value: remembering(createMasker(rules, maskString('data')).value),
    variables: remembering(createMasker(rules, maskString('variables'), VARIABLES).value),
    document: remembering(createMasker(rules, maskString('document')).text),
    text: remembering((field) => remembering(createMasker(rules, maskString(field)).text)),
  };
}

function applyPass(events: readonly LensEvent[], passFor: (document: string) => Pass): LensEvent[] {
  const client = remembering((info: ClientInfo): ClientInfo => {
    const { source } = info;
    return source ? { ...info, source: { ...source, name: passFor('').text('url')(source.name) } } : info;
  });
  // Runs must stay one object each, however many there are, since that is how a file tells them apart.
  const run = remembering((info: RunInfo): RunInfo => {
    const { document, variables } = passFor(info.document);
    return {
      ...info,
      client: client(info.client),
      document: document(info.document),
      variables: variables(info.variables),
    };
  }, Number.POSITIVE_INFINITY);
  return events.map((event) => {
    const copy: Record<string, unknown> = { ...event };
    const { value, text } = passFor((copy.run as RunInfo | undefined)?.document ?? '');
    for (const field of ENCODED_FIELDS) if (typeof copy[field] === 'string') copy[field] = value(copy[field]);
    for (const field of FREE_TEXT_FIELDS) if (typeof copy[field] === 'string') copy[field] = text(field)(copy[field]);
    const trigger = copy.trigger as Trigger | undefined;
    if (trigger) copy.trigger = { ...trigger, target: text('trigger')(trigger.target) };
    if (copy.client) copy.client = client(copy.client as ClientInfo);
    if (copy.run) copy.run = run(copy.run as RunInfo);
    return copy as unknown as LensEvent;
  });
}

/** In `textbox “Password”` the name is only a label, so only the user's own rules take it out. */
function redactTargets(events: LensEvent[], redact: readonly NameRule[]): void {
  const isRedacted = matchesAny(redact);
  for (const event of events) {
    if (!('trigger' in event) || !event.trigger) continue;
    const { target } = event.trigger;
    event.trigger.target = target.replace(/“(.*)”/s, (whole, name) => (isRedacted(name) ? `“${MASKED}”` : whole));
  }
}

/** A password of "password" must not take the field's name with it, so only a document's strings are searched. */
const STRINGS = /"""[\s\S]*?"""|"[^"\\\n]*(?:\\.[^"\\\n]*)*"/g;

/** Masks credentials by their names and shapes, and then those same values wherever else they turn up. */
export function maskEvents(events: readonly LensEvent[], { redact = [], keep = [] }: MaskOptions = {}): MaskedEvents {
  const builtIn = isCredentialOr(redact, keep);
  const secrets = new KnownSecrets();
  const names = new Set<string>();

  const collecting = remembering((rules: CredentialRules) =>
    createPass(rules, (field) => (text, isSecret, path) => {
      if (!isSecret) return text;
      const verdict = rules.judge(path, text);
      names.add(verdict?.name || path.findLast((name) => /[a-z]/i.test(name)) || field);
      if (!verdict?.isBystander) secrets.add(text);
      return MASKED;
    }),
  );
  let masked = applyPass(
    events,
    remembering((document) => collecting(rulesForDocument(builtIn, document))),
  );
  redactTargets(masked, redact);

  if (secrets.size) {
    const replacing = createPass(
      () => false,
      () => (text, isSecret) => (isSecret ? MASKED : secrets.mask(text)),
    );
    const inString = replacing.text('document');
    const pass = {
      ...replacing,
      document: remembering((text: string) => text.replace(STRINGS, (one) => inString(one))),
    };
    masked = applyPass(masked, () => pass);
  }
  return { events: masked, names: [...names].sort((a, b) => a.localeCompare(b, 'en')) };
}
