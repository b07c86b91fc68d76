import { useMemo } from 'react';
import { fieldLabel, keyLabel } from '../../model/entities/labels';
import type { EntityKey, Field, FieldName, Version } from '../../model/entities/types';
import { HIDDEN, previewValue } from '../../model/wording/format';
import { hidesAt } from '../../protocol/credentials';
import { useSecrets } from '../state/secrets';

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
      hidesAt(secrets.isSecret, [...under, name.name], value);
    return {
      key: (key) => secrets.text(keyLabel(key, disguise)),
      field: (name) => secrets.text(fieldLabel(name, disguise)),
      isSecret,
      preview: ({ name }, { value, under }, maxChars) =>
        previewValue(value, secrets.isSecret, maxChars, 2, [...under, name.name]),
    };
  }, [secrets]);
}
