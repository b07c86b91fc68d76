import { create } from 'zustand';
import type { Operation, Run } from '../../model/types';
import type { ClientInfo } from '../../protocol/events';
import type { Policy } from '../../protocol/messages';
import { editableJson } from './editable-json';
import { showTab } from './navigation';

export const POLICIES: Policy[] = ['network-only', 'cache-first', 'cache-and-network', 'cache-only'];

export const toPolicy = (name: string | undefined): Policy =>
  POLICIES.find((policy) => policy === name) ?? 'network-only';

/** What the Run tab's editors hold. It lives outside the tab's chunk, so that any view can fill it. */
export interface Draft {
  document: string;
  variables: string;
  policy: Policy;
  /** With none, `defaultClient` picks one. */
  client?: ClientInfo;
  /** The label of what was opened. A mutation of that label needs the user's word before it is sent again. */
  replayOf?: string;
  /** Something to know about the text, until it is dismissed or the draft is replaced. */
  note?: string;
}

export const useDraft = create<Draft>(() => ({ document: '', variables: '', policy: 'network-only' }));

export function openInConsole(operation: Operation, run: Run | undefined = operation.runs.at(-1)): void {
  const { text, isInexact } = editableJson(run?.info.variables ?? operation.variables);
  const operations = operation.document.ast?.definitions.filter(({ kind }) => kind === 'OperationDefinition') ?? [];
  const notes = [
    // An older package records the whole file of a `graphql-tag/loader` document, whichever part of it was sent.
    operations.length > 1 && 'This document has several operations. The one at the cursor is sent.',
    isInexact && 'Variables that were cut, or that JSON cannot hold, such as files, are stand-ins.',
  ];
  useDraft.setState({
    document: operation.document.text,
    variables: text === '{}' ? '' : text,
    policy: operation.kind === 'query' ? toPolicy(run?.info.policy) : useDraft.getState().policy,
    client: operation.client.info,
    replayOf: operation.document.label,
    note: notes.filter(Boolean).join(' ') || undefined,
  });
  showTab('console');
}
