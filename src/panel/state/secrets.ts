import { useMemo } from 'react';
import type { Secrets } from '../../model/wording/sentence';
import { isCredentialOr } from '../../protocol/credentials';
import { createMasker } from '../../protocol/mask';
import { useSettings } from './settings';

export const splitNames = (names: string): string[] => names.split(/[\s,]+/).filter(Boolean);

/** What the panel hides until it is clicked: the built-in credential names, and the user's own. */
export function useSecrets(): Secrets {
  const maskedNames = useSettings((settings) => settings.maskedNames);
  return useMemo(() => {
    const isSecret = isCredentialOr(splitNames(maskedNames));
    return { isSecret, ...createMasker(isSecret) };
  }, [maskedNames]);
}
