import { Session } from '../../src/model/session';
import { readRecording } from '../../src/recording/read-file';

/** The model as the panel has it. */
export function sessionOf(recorder, retention) {
  const session = new Session(retention);
  for (const event of readRecording(recorder.save()).events) session.add(event);
  return session;
}
