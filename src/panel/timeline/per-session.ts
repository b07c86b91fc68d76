import type { Session } from '../../model/session';

/** Keeps one value for each session, and makes it anew when the session has trimmed its oldest events. */
export function perSession<Value>(create: (session: Session) => Value): (session: Session) => Value {
  const known = new WeakMap<Session, { trimmed: number; value: Value }>();
  return (session) => {
    let entry = known.get(session);
    if (entry?.trimmed !== session.trimmed) {
      entry = { trimmed: session.trimmed, value: create(session) };
      known.set(session, entry);
    }
    return entry.value;
  };
}
