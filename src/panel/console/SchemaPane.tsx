import type { GraphQLSchema } from 'graphql';
import { type ReactNode, useDeferredValue, useEffect, useRef } from 'react';
import { whyNotIntrospect } from '../../model/transport';
import { ActionButton } from '../ui/ActionButton';
import { FilePicker } from '../ui/FilePicker';
import { Icon, IconButton } from '../ui/Icon';
import { EmptyState } from '../ui/layout';
import { clientId, useTransports } from './clients';
import { SchemaHome, SchemaSearch, TypePage } from './SchemaDocs';
import { introspect, openSchemaFile, useSchemas } from './schemas';
import { useSide } from './side';
import type { Target } from './use-target';

function Docs({ schema, tools }: { schema: GraphQLSchema; tools: ReactNode }): ReactNode {
  const { trail, search } = useSide();
  const text = useDeferredValue(search.trim());
  const type = schema.getType(trail.at(-1) ?? '');
  const page = useRef<HTMLElement>(null);
  const pageKey = `${text} ${type}`;
  // biome-ignore lint/correctness/useExhaustiveDependencies: it runs for each new page.
  useEffect(() => {
    page.current?.scrollTo(0, 0);
    // The link that was followed is gone, and took the focus with it.
    if (document.activeElement === document.body) page.current?.focus();
  }, [pageKey]);
  return (
    <>
      <div className="toolbar result-tools">
        <IconButton
          icon="previous"
          label="Back"
          disabled={!trail.length && !search}
          onClick={() => useSide.setState(search ? { search: '' } : { trail: trail.slice(0, -1) })}
        />
        <input
          type="search"
          className="field"
          aria-label="Search the schema"
          placeholder="Search types and fields"
          value={search}
          onChange={({ target }) => useSide.setState({ search: target.value })}
        />
        {tools}
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll it. */}
      <section ref={page} className="scroll" tabIndex={0} aria-label="Schema docs" data-testid="schema-docs">
        {text ? (
          <SchemaSearch key={pageKey} schema={schema} text={text} />
        ) : type ? (
          <TypePage key={pageKey} schema={schema} type={type} />
        ) : (
          <SchemaHome schema={schema} />
        )}
      </section>
    </>
  );
}

export function SchemaPane({ target: { client, schemaKey, whyNot } }: { target: Target }): ReactNode {
  const { schema, problem, cancel } = useSchemas((schemas) => schemas[schemaKey]) ?? {};
  const wouldBeCached = useTransports((transports) => whyNotIntrospect(client && transports[clientId(client)]));
  const picker = useRef<HTMLInputElement>(null);
  const open = (file: File | undefined): void => file && openSchemaFile(schemaKey, file);
  const tools = (
    <span className="toolbar-group">
      {cancel ? (
        <ActionButton label="Cancel" whyNot={undefined} onClick={cancel} />
      ) : (
        <ActionButton
          label={schema ? 'Reload schema' : 'Load schema'}
          icon={schema && 'refetch'}
          className={schema ? '' : 'primary'}
          whyNot={whyNot ?? wouldBeCached}
          onClick={() => client && introspect(schemaKey, client)}
        />
      )}
      <ActionButton
        label="Open schema file…"
        icon={schema && 'file'}
        whyNot={undefined}
        onClick={() => picker.current?.click()}
      />
    </span>
  );

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the button does the same by keyboard.
    <div
      className="column schema-pane"
      onDrop={(event) => {
        // Or the panel would take it for a recording.
        event.preventDefault();
        open(event.dataTransfer.files[0]);
      }}
    >
      {problem && (
        <p className="note error" role="alert" data-testid="schema-problem">
          <Icon name="error" size={14} /> {problem}
        </p>
      )}
      {schema ? (
        <Docs schema={schema} tools={tools} />
      ) : (
        <EmptyState title={cancel ? 'Loading the schema…' : 'No schema is loaded'}>
          <p>
            {problem
              ? 'You can open the schema from an SDL or introspection file.'
              : `A schema gives completion, checks and docs. ${wouldBeCached ?? 'Loading it sends one introspection query, which no cache keeps.'}`}
          </p>
          {tools}
        </EmptyState>
      )}
      <FilePicker ref={picker} testId="schema-input" onPick={open} />
    </div>
  );
}
