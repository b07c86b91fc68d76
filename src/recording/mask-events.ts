import { type CredentialRules, isCredentialOr, lastNameIn } from '../protocol/credentials';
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

const VALUE_FIELDS = new Set<string>(ENCODED_FIELDS);
const FREE_TEXT_FIELDS = new Set(['message', 'stack', 'url', 'statusText']);

type Mask = (text: string) => string;

/** One pass over the events. `text` gives the mask for one of their free-text fields. */
interface Pass {
  value: Mask;
  variables: Mask;
  document: Mask;
  target: Mask;
  text(field: string): Mask;
}

function createPass(rules: IsSecret, maskString: (field: string) => MaskString): Pass {
  return {
    value: remembering(createMasker(rules, maskString('data')).value),
    variables: remembering(createMasker(rules, maskString('variables'), VARIABLES).value),
    document: remembering(createMasker(rules, maskString('document')).text),
    target: remembering(createMasker(rules, maskString('trigger')).text),
    text: remembering((field) => remembering(createMasker(rules, maskString(field)).text)),
  };
}

/** Most of a long recording has nothing to mask, and is shared with the original. */
function changed<Item extends object>(item: Item, changes: Record<string, unknown>): Item {
  for (const key in changes) if (changes[key] !== item[key as keyof Item]) return { ...item, ...changes };
  return item;
}

function applyPass(events: readonly LensEvent[], passFor: (document: string) => Pass): LensEvent[] {
  const client = remembering((info: ClientInfo): ClientInfo => {
    const { source } = info;
    return source ? { ...info, source: { ...source, name: passFor('').text('url')(source.name) } } : info;
  });
  // Runs must stay one object each, however many there are, since that is how a file tells them apart.
  const run = remembering((info: RunInfo): RunInfo => {
    const { document, variables } = passFor(info.document);
    return changed(info, {
      client: client(info.client),
      document: document(info.document),
      variables: variables(info.variables),
    });
  }, Number.POSITIVE_INFINITY);
  return events.map((event) => {
    const fields = event as unknown as Record<string, unknown> & {
      run?: RunInfo;
      client?: ClientInfo;
      trigger?: Trigger;
    };
    const { value, text, target } = passFor(fields.run?.document ?? '');
    const changes: Record<string, unknown> = {};
    for (const field in fields) {
      const given = fields[field];
      if (typeof given !== 'string') continue;
      if (VALUE_FIELDS.has(field)) changes[field] = value(given);
      else if (FREE_TEXT_FIELDS.has(field)) changes[field] = text(field)(given);
    }
    if (fields.trigger) changes.trigger = changed(fields.trigger, { target: target(fields.trigger.target) });
    if (fields.client) changes.client = client(fields.client);
    if (fields.run) changes.run = run(fields.run);
    return changed(event, changes);
  });
}

/** In `textbox “Password”` the name is only a label, so only the user's own rules take it out. */
function redactingTargets(pass: Pass, redact: readonly NameRule[]): Pass {
  const isRedacted = matchesAny(redact);
  const target: Mask = (text) =>
    pass.target(text.replace(/“(.*)”/s, (whole, name) => (isRedacted(name) ? `“${MASKED}”` : whole)));
  return { ...pass, target };
}

/** A password of "password" must not take the field's name with it, so only a document's strings are searched. */
const STRINGS = /"""[\s\S]*?"""|"[^"\\\n]*(?:\\.[^"\\\n]*)*"?/g;

/** Masks credentials by their names and shapes, and then those same values wherever else they turn up. */
export function maskEvents(events: readonly LensEvent[], { redact = [], keep = [] }: MaskOptions = {}): MaskedEvents {
  const builtIn = isCredentialOr(redact, keep);
  const secrets = new KnownSecrets();
  const names = new Set<string>();

  const collecting = remembering((rules: CredentialRules) =>
    createPass(rules, (field) => (text, isSecret, path) => {
      if (!isSecret) return text;
      const verdict = rules.judge(path, text);
      names.add(verdict?.name || path[lastNameIn(path)] || field);
      if (!verdict?.isBystander) secrets.add(text);
      return MASKED;
    }),
  );
  let masked = applyPass(
    events,
    remembering((document) => redactingTargets(collecting(rulesForDocument(builtIn, document)), redact)),
  );

  if (secrets.size) {
    const replacing = createPass(
      () => false,
      () => (text, isSecret) => (isSecret ? MASKED : secrets.mask(text)),
    );
    const inString = replacing.text('document');
    const pass = {
      ...replacing,
      // With no escapes in it, a value can be searched as it stands, and need not be parsed.
      value: (text: string) => (/[\\%+]/.test(text) || secrets.mask(text) !== text ? replacing.value(text) : text),
      document: remembering((text: string) => text.replace(STRINGS, (one) => inString(one))),
    };
    masked = applyPass(masked, () => pass);
  }
  return { events: masked, names: [...names].sort((a, b) => a.localeCompare(b, 'en')) };
}
