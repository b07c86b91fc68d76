import { useMemo } from 'react';
import { fieldLabel, keyLabel } from '../../model/entities/labels';
import type { EntityKey, Field, FieldName, Version } from '../../model/entities/types';
import { HIDDEN, previewValue } from '../../model/wording/format';
import { useSecrets } from '../state/secrets';

const MAX_SCANNED_CHARS = 20_000;

/** Text for the cache's contents, with credentials hidden. */
export interface Disguised {
  key(key: EntityKey): string;
  field(name: FieldName): string;
  isSecret(field: Field, version: Version): boolean;
  /** For a value that holds no link. */
  preview(field: Field, version: Version, maxChars: number): string;
}

export function useDisguised(): Disguised {
  const secrets = useSecrets();
  return useMemo(() => {
    const disguise = { isSecret: secrets.isSecret, standIn: HIDDEN };
    const isSecret: Disguised['isSecret'] = ({ name }, { value, under }) =>
      value != null && typeof value !== 'boolean' && [name.name, ...under].some(secrets.isSecret);
    return {
      key: (key) => secrets.text(keyLabel(key, disguise)),
      field: (name) => secrets.text(fieldLabel(name, disguise)),
      isSecret,
      preview(field, version, maxChars) {
        if (isSecret(field, version)) return HIDDEN;
        const { value } = version;
        // Quoted first, JSON in a string would no longer be read as such.
        const plain = typeof value === 'string' ? secrets.text(value.slice(0, MAX_SCANNED_CHARS)) : value;
        return secrets.text(previewValue(plain, secrets.isSecret, maxChars));
      },
    };
  }, [secrets]);
}
