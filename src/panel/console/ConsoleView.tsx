import './console.css';
import { updateSchema } from 'cm6-graphql';
import { type KeyboardEvent, type ReactNode, useEffect, useState } from 'react';
import { describeDocument } from '../../model/documents';
import { useDraft } from '../state/draft';
import { useSecrets } from '../state/secrets';
import { Dialog } from '../ui/Dialog';
import { Icon, IconButton } from '../ui/Icon';
import { showNotice } from '../ui/notice';
import { Split } from '../ui/Split';
import { TabPanel, Tabs } from '../ui/Tabs';
import { ConsoleToolbar } from './ConsoleToolbar';
import { type CheckedRequest, checkRequest, type Problem } from './check-request';
import { EditorPane } from './EditorPane';
import { ExecutionStatus, ExecutionView } from './ExecutionView';
import { cursorPosition, editors, underline } from './editors';
import { addToHistory } from './history';
import { withoutCredentials } from './history-entries';
import { ProblemBar } from './ProblemBar';
import { SchemaPane } from './SchemaPane';
import { useSchemas } from './schemas';
import { execute } from './sender';
import { useSide } from './side';
import { type Target, useTarget } from './use-target';

type Request = NonNullable<CheckedRequest['request']>;

/** Long enough that a word is not underlined while it is being typed. */
const CHECK_DELAY_MS = 400;

const SIDE_TABS = [
  { id: 'result', label: 'Result' },
  { id: 'schema', label: 'Schema' },
] as const;

function Side({ target }: { target: Target }): ReactNode {
  const tab = useSide((side) => side.tab);
  const source = useSchemas((schemas) => schemas[target.schemaKey]?.source);
  return (
    <>
      <div className="toolbar console-side-head">
        <Tabs
          name="console"
          label="Output"
          tabs={SIDE_TABS}
          selected={tab}
          onSelect={(id) => useSide.setState({ tab: id })}
        />
        {tab === 'result' ? (
          <ExecutionStatus />
        ) : (
          source && (
            <span className="muted ellipsis" data-testid="schema-source">
              From {source}
            </span>
          )
        )}
      </div>
      <TabPanel name="console" selected={tab}>
        {tab === 'result' ? <ExecutionView whyNot={target.whyNot} /> : <SchemaPane target={target} />}
      </TabPanel>
    </>
  );
}

export default function ConsoleView(): ReactNode {
  const target = useTarget();
  const { document, variables, policy, replayOf, note } = useDraft();
  const schema = useSchemas((schemas) => schemas[target.schemaKey]?.schema);
  const { isSecret } = useSecrets();
  /** The last attempt, if it was stopped. It holds only for the text and the schema that it was about. */
  const [stopped, setStopped] = useState<{ problems: Problem[]; request?: Request }>();
  const [toConfirm, setToConfirm] = useState<Request>();

  useEffect(() => updateSchema(editors.document, schema), [schema]);
  useEffect(() => {
    const check = (): void => underline(checkRequest({ document, variables }, cursorPosition(), schema).problems);
    const timer = setTimeout(check, CHECK_DELAY_MS);
    return () => {
      clearTimeout(timer);
      setStopped(undefined);
    };
  }, [document, variables, schema]);

  const send = (request: Request): void => {
    if (target.whyNot || !target.client) {
      showNotice(target.whyNot);
      return;
    }
    const { kind } = request;
    // On a mutation, `network-only` would turn off Graphcache's optimistic update.
    execute(target.client, { ...request, policy: kind === 'query' ? policy : undefined });
    useSide.setState({ tab: 'result' });
    const { label } = describeDocument(request);
    addToHistory(withoutCredentials({ document, variables, policy, kind, label }, isSecret));
  };

  const sendOrAsk = (request: Request): void => {
    setStopped(undefined);
    if (request.kind === 'mutation' && describeDocument(request).label === replayOf) setToConfirm(request);
    else send(request);
  };

  const submit = (): void => {
    const { problems, request } = checkRequest({ document, variables }, cursorPosition(), schema);
    const serious = problems.filter(({ weight }) => weight === 'error' || (request && weight === 'doubt'));
    underline(problems);
    if (target.whyNot) showNotice(target.whyNot);
    else if (request && !serious.length) sendOrAsk(request);
    else setStopped({ problems: serious, request });
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    if (!event.repeat) submit();
  };

  const doubted = stopped?.request;
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: a shortcut for the Run button, from anywhere in the tab.
    <div className="column console-view" onKeyDown={onKeyDown}>
      <Split
        main={
          <>
            <ConsoleToolbar target={target} onSend={submit} />
            <div className="editors">
              <EditorPane part="document" />
              <EditorPane part="variables" />
            </div>
            {note && (
              <div className="banner warning console-note" role="status" data-testid="console-note">
                <Icon name="warning" size={14} />
                <span className="spacer">{note}</span>
                <IconButton icon="close" label="Dismiss" onClick={() => useDraft.setState({ note: undefined })} />
              </div>
            )}
            {stopped && <ProblemBar problems={stopped.problems} onInsist={doubted && (() => sendOrAsk(doubted))} />}
          </>
        }
        side={<Side target={target} />}
      />
      {toConfirm && (
        <Dialog
          title={`Send ${describeDocument(toConfirm).label} again?`}
          confirmLabel="Send mutation"
          onClose={() => setToConfirm(undefined)}
          onConfirm={() => {
            useDraft.setState({ replayOf: undefined });
            send(toConfirm);
            return true;
          }}
        >
          <p>
            This mutation was sent before. The server will carry it out again, as the user who is signed in to the app.
          </p>
        </Dialog>
      )}
    </div>
  );
}
