import { PROTOCOL_VERSION } from '../../protocol/messages';
import type { ConnectionState } from '../connection/live';
import type { Phase } from '../host/host';

export interface ConnectionProblem {
  title: string;
  advice: string;
  canReload?: boolean;
}

const PROBLEMS: Partial<Record<Phase, ConnectionProblem>> = {
  orphaned: { title: 'urql Lens was updated or reloaded', advice: 'Close and reopen DevTools, then reload the page.' },
  unreachable: {
    title: 'Reload the page to connect',
    advice:
      'It was open before urql Lens was installed or updated. If a reload does not help, the browser does not let the extension run on this page: check its site access.',
    canReload: true,
  },
  'viewer-stopped': {
    title: 'The viewer is not answering',
    advice: 'If it has stopped, run urql-lens again and open the address that it prints.',
  },
  'viewer-restarted': {
    title: 'The viewer was restarted',
    advice: 'Open the new address that it printed. Apps that are still running send their events to it again.',
  },
  'viewer-full': {
    title: 'The viewer refused this page',
    advice: 'Its terminal says why. If it is open in too many tabs, close one.',
  },
  'wrong-token': {
    title: 'This address has no valid token',
    advice: 'Open the whole address that urql-lens printed. Its token is new at each start.',
  },
};

export function connectionProblem({ phase, otherProtocol }: ConnectionState): ConnectionProblem | undefined {
  if (PROBLEMS[phase] || otherProtocol === undefined) return PROBLEMS[phase];
  const older = otherProtocol > PROTOCOL_VERSION ? 'the urql Lens extension' : 'the urql-lens package in the app';
  return {
    title: 'Versions differ',
    advice: `The page speaks protocol ${otherProtocol}, and this panel ${PROTOCOL_VERSION}. Update ${older}.`,
  };
}
