import { useMemo } from 'react';
import { differingFirst, type Spread, spreadOf } from '../../model/differing-variables';
import type { DocumentInfo } from '../../model/documents';
import type { Session } from '../../model/session';
import type { Client, Operation } from '../../model/types';
import { useRecording } from '../state/recording';
import { useSecrets } from '../state/secrets';
import { perSession } from './per-session';

/** So many of a document's first operations, and as many of its newest, stand for all of them. */
const SAMPLE = 10;

interface Siblings {
  operations: Operation[];
  spread?: Spread;
  spreadCount: number;
}

export const sourceOf = ({ info: { source } }: Client): string => source?.name ?? '';

/** What a label needs to know about the session's other operations. */
class Labels {
  private readonly byDocument = new Map<DocumentInfo, Siblings>();
  private readonly sources = new Set<string>();
  private operationsRead = 0;

  constructor(private readonly session: Session) {}

  get hasSeveralSources(): boolean {
    this.catchUp();
    return this.sources.size > 1;
  }

  spreadOf(document: DocumentInfo): Spread | undefined {
    this.catchUp();
    const siblings = this.byDocument.get(document);
    if (!siblings || siblings.operations.length < 2) return undefined;
    const { operations } = siblings;
    // Among many siblings one more makes no difference, and labels that keep changing cannot be read.
    if (operations.length > siblings.spreadCount * 1.1) {
      const sample = new Set([...operations.slice(0, SAMPLE), ...operations.slice(-SAMPLE)]);
      siblings.spread = spreadOf([...sample].map(({ variables }) => variables));
      siblings.spreadCount = operations.length;
    }
    return siblings.spread;
  }

  private catchUp(): void {
    for (const { operations } = this.session; this.operationsRead < operations.length; this.operationsRead++) {
      const operation = operations[this.operationsRead] as Operation;
      const siblings = this.byDocument.get(operation.document) ?? { operations: [], spreadCount: 0 };
      siblings.operations.push(operation);
      this.byDocument.set(operation.document, siblings);
      this.sources.add(sourceOf(operation.client));
    }
  }
}

const labelsOf = perSession((session) => new Labels(session));

/** A copy of the operation for its label, with the variables that tell it from its siblings first. */
export function useLabelled(operation: Operation): Operation {
  const { text } = useSecrets();
  const spread = labelsOf(useRecording.getState().session).spreadOf(operation.document);
  const variables = useMemo(
    () =>
      spread ? differingFirst(operation.variables, spread, (value) => text(value) === value) : operation.variables,
    [operation, spread, text],
  );
  return { ...operation, variables };
}

/** The source's name, if there is more than one. */
export const sourceNameOf = (session: Session, client: Client): string | undefined =>
  (labelsOf(session).hasSeveralSources && sourceOf(client)) || undefined;

/** Most apps have one client in one place. Only the others need naming. */
export function originOf(session: Session, client: Client): string | undefined {
  const isFirst = client.label === session.operations[0]?.client.label;
  return sourceNameOf(session, client) ?? (isFirst ? undefined : client.label);
}
