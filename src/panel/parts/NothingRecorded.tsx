import type { ReactNode } from 'react';
import { plural } from '../../model/wording/words';
import { useConnection } from '../connection/live';
import { DetectOffer } from '../detect/DetectOffer';
import { host } from '../host/host';
import { useRecording, useSession } from '../state/recording';
import { CopyButton } from '../ui/CopyButton';
import { EmptyState } from '../ui/layout';
import { connectionProblem } from './connection-problem';

/** Short enough for a low panel to show what follows it. */
const SET_UP = `import { devtoolsExchange } from 'urql-lens';

const exchanges = [devtoolsExchange, cacheExchange, fetchExchange];
const client = new Client({ url: '/graphql', exchanges });`;

const viewerSetUp = (connectLine: string): string => `import { devtoolsExchange } from 'urql-lens';
import { connectViewer } from 'urql-lens/viewer';

${connectLine}

const client = new Client({
  url,
  exchanges: [devtoolsExchange, cacheExchange, fetchExchange],
});`;

function Snippet({ code }: { code: string }): ReactNode {
  return (
    <div className="snippet">
      <pre className="code">{code}</pre>
      <CopyButton label="Copy the set-up code" text={() => code} />
    </div>
  );
}

/** Says what was found in the page, and what to do about it. */
export function NothingRecorded(): ReactNode {
  const connection = useConnection();
  const { file, isPaused } = useRecording();
  const clients = useSession().clients.length;
  const problem = connectionProblem(connection);

  if (file) return <EmptyState title="This recording has no operations" />;
  if (problem) {
    return (
      <EmptyState title={problem.title}>
        <p>{problem.advice}</p>
        {problem.canReload && host.reloadPage && (
          <button type="button" className="button primary" onClick={host.reloadPage}>
            Reload page
          </button>
        )}
      </EmptyState>
    );
  }
  if (isPaused) {
    return (
      <EmptyState title="Recording is paused">
        <p>Resume it to see what the app does from then on.</p>
      </EmptyState>
    );
  }
  if (connection.logs.length) {
    return (
      <EmptyState title={clients ? `Connected to ${plural(clients, 'urql client')}` : 'Connected to urql'}>
        <p>No operations yet. Use the app, and its queries, mutations and subscriptions appear here.</p>
        {!host.viewer && <ViewerHint />}
      </EmptyState>
    );
  }
  if (connection.phase === 'connecting')
    return <EmptyState title={`Connecting to the ${host.viewer ? 'viewer' : 'page'}…`} />;
  if (host.viewer) {
    return (
      <EmptyState title="Waiting for an urql client">
        <p>Connect a development build: a server, a script, a worker, React Native or any page.</p>
        <Snippet code={viewerSetUp(host.viewer.connectLine)} />
        <p>Or drop a recording here to open it.</p>
      </EmptyState>
    );
  }
  return (
    <EmptyState title="No urql client found on this page">
      <p>
        Install the <code>urql-lens</code> package and put its exchange first. It is off in production builds.
      </p>
      <Snippet code={SET_UP} />
      <DetectOffer />
      <ViewerHint />
    </EmptyState>
  );
}

/** The extension cannot tell a page without urql from one whose queries all run on its server. */
function ViewerHint(): ReactNode {
  return (
    <p data-testid="viewer-hint">
      For a client on a server or in a worker, use the viewer: <code>npx urql-lens</code>
    </p>
  );
}
