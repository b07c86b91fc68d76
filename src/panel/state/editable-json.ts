import { decodeValue, toJsonText } from '../../protocol/decode-value';
import { TAG } from '../../protocol/encode-value';
import type { EncodedValue } from '../../protocol/events';

/** A date and `undefined` go over the wire just as JSON writes them. No other tagged value does. */
const INEXACT = new RegExp(`\\{"\\${TAG}":"(?!date"|undefined")`);

/** A recorded value as JSON to edit, and whether the JSON says less than the value did. */
export const editableJson = (encoded: EncodedValue): { text: string; isInexact: boolean } => ({
  text: toJsonText(decodeValue(encoded), 2),
  isInexact: INEXACT.test(encoded),
});
