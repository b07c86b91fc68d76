import type { Session } from '../model/session';
import { sessionOf } from '../recording/analyze';
import type { Recording } from '../recording/file-format';
import { type MaskOptions, maskEvents } from '../recording/mask-events';

export interface MaskedSession {
  session: Session;
  maskedNames: string[];
}

/** Masks the events before the model sees them, so that no sentence can quote a credential. */
export function maskedSession({ events, savedAt }: Recording, options: MaskOptions): MaskedSession {
  const masked = maskEvents(events, options);
  return { session: sessionOf({ events: masked.events, savedAt }), maskedNames: masked.names };
}
