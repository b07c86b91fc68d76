import type { Session } from '../../model/session';

/** Keeps one value for each session, and makes it anew when the session has trimmed its oldest events. */
export function perSession<Value>(create: (session: Session) => Value): (session: Session) => Value {
  // A trim replaces the list of runs, so an outdated value goes with it, also if nobody asks again.
  const known = new WeakMap<Session['runs'], Value>();
  return (session) => {
    if (!known.has(session.runs)) known.set(session.runs, create(session));
    return known.get(session.runs) as Value;
  };
}
