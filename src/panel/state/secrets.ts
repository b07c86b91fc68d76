import { createContext, useContext, useMemo } from 'react';
import type { Secrets } from '../../model/wording/sentence';
import { type CredentialRules, isCredentialOr } from '../../protocol/credentials';
import { createMasker } from '../../protocol/mask';
import { remembering } from '../../protocol/remembering';
import { rulesForDocument } from '../../protocol/renamed-secrets';
import { useSettings } from './settings';

export const splitNames = (names: string): string[] => names.split(/[\s,]+/).filter(Boolean);

/** The text of the document whose values are on show, since its aliases and variables may rename a credential. */
export const DocumentOnShow = createContext('');

const MAX_REMEMBERED_DOCUMENTS = 500;

type PanelSecrets = Secrets & { isSecret: CredentialRules };

/** Every row of a list asks, so the answers for the current settings are shared. */
const secretsFor = remembering((settings: string) => {
  const [masked = '', kept = ''] = JSON.parse(settings) as string[];
  const general = isCredentialOr(splitNames(masked), splitNames(kept));
  return remembering((document: string): PanelSecrets => {
    const isSecret = rulesForDocument(general, document);
    return { isSecret, ...createMasker(isSecret) };
  }, MAX_REMEMBERED_DOCUMENTS);
}, 1);

/** What the panel hides until it is clicked: the built-in credentials and the user's names, less those to keep. */
export function useSecrets(document?: string): PanelSecrets {
  const maskedNames = useSettings((settings) => settings.maskedNames);
  const keptNames = useSettings((settings) => settings.keptNames);
  const onShow = useContext(DocumentOnShow);
  const text = document ?? onShow;
  return useMemo(() => secretsFor(JSON.stringify([maskedNames, keptNames]))(text), [maskedNames, keptNames, text]);
}
