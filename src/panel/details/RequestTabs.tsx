import type { ReactNode } from 'react';
import { useState } from 'react';
import type { Run } from '../../model/types';
import { decodeValue, toJsonText } from '../../protocol/decode-value';
import { VARIABLES } from '../../protocol/renamed-secrets';
import { EncodedTree } from '../parts/EncodedTree';
import { useSecrets } from '../state/secrets';
import { CopyButton } from '../ui/CopyButton';
import { GraphQLCode } from '../ui/GraphQLCode';
import { Facts, Scroll, Section } from '../ui/layout';

export function QueryTab({ run }: { run: Run }): ReactNode {
  const { document, documentId } = run.info;
  const masked = useSecrets().text(document);
  const [isRevealed, setRevealed] = useState(false);
  return (
    <Scroll>
      <Section
        title="Document"
        tools={
          <>
            {document && <CopyButton label="Copy document" text={() => document} />}
            {masked !== document && !isRevealed && (
              <button type="button" className="button" onClick={() => setRevealed(true)}>
                Show credentials
              </button>
            )}
          </>
        }
      >
        {documentId && <Facts rows={[['Document id', documentId]]} />}
        {document ? (
          <GraphQLCode text={isRevealed ? document : masked} />
        ) : (
          <p className="muted">The page holds no text for this document.</p>
        )}
      </Section>
    </Scroll>
  );
}

export function VariablesTab({ run }: { run: Run }): ReactNode {
  const { variables } = run.info;
  return (
    <Scroll>
      <Section
        title="Variables"
        tools={<CopyButton label="Copy variables" text={() => toJsonText(decodeValue(variables), 2)} />}
      >
        {variables === '{}' ? (
          <p className="muted">None</p>
        ) : (
          <EncodedTree label="Variables" encoded={variables} names={VARIABLES} />
        )}
      </Section>
      {run.context && (
        <Section title="Context">
          <EncodedTree label="Context" encoded={run.context} />
        </Section>
      )}
    </Scroll>
  );
}
