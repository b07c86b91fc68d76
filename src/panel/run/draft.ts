import { create } from 'zustand';
import type { Operation, Run } from '../../model/types';
import type { ClientInfo } from '../../protocol/events';
import { editableJson } from '../actions/editable-json';
import { showTab } from '../state/navigation';

export const POLICIES = ['network-only', 'cache-first', 'cache-and-network', 'cache-only'] as const;
export type Policy = (typeof POLICIES)[number];

/** What the Run tab's editors hold. It lives outside the tab's chunk, so that any view can fill it. */
export interface Draft {
  document: string;
  variables: string;
  policy: Policy;
  /** With none, the page's first client. */
  client?: ClientInfo;
  /** It was sent before, so a mutation in it needs the user's word before it is sent again. */
  isReplay: boolean;
  /** Something to know about the text, until it is dismissed or the draft is replaced. */
  note?: string;
}

export const useDraft = create<Draft>(() => ({ document: '', variables: '', policy: 'network-only', isReplay: false }));

export function openInRun(operation: Operation, run: Run | undefined = operation.runs.at(-1)): void {
  const { text, isInexact } = editableJson(run?.info.variables ?? operation.variables);
  useDraft.setState({
    document: operation.document.text,
    variables: text === '{}' ? '' : text,
    policy: POLICIES.find((policy) => policy === run?.info.policy) ?? 'network-only',
    client: operation.client.info,
    isReplay: true,
    note: isInexact ? 'Variables that were cut, or that JSON cannot hold, such as files, are stand-ins.' : undefined,
  });
  showTab('run');
}
