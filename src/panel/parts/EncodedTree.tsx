import { type ReactNode, useMemo } from 'react';
import { decodeValue } from '../../protocol/decode-value';
import type { EncodedValue } from '../../protocol/events';
import type { Path } from '../../protocol/mask';
import { ValueTree } from './ValueTree';

/** A recorded value, in a tree as tall as its rows. */
export function EncodedTree({
  label,
  encoded,
  maxRows = 30,
  names,
}: {
  label: string;
  encoded: EncodedValue;
  maxRows?: number;
  names?: Path;
}): ReactNode {
  const value = useMemo(() => decodeValue(encoded), [encoded]);
  return <ValueTree label={label} value={value} maxRows={maxRows} names={names} />;
}
