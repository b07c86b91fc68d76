import { PROTOCOL_VERSION } from '../../protocol/messages';
import type { ConnectionState } from '../connection/live';

export interface ConnectionProblem {
  title: string;
  advice: string;
  canReload?: boolean;
}

export function connectionProblem({ phase, otherProtocol }: ConnectionState): ConnectionProblem | undefined {
  if (phase === 'orphaned') {
    return { title: 'urql Lens was updated or reloaded', advice: 'Close and reopen DevTools, then reload the page.' };
  }
  if (phase === 'unreachable') {
    return {
      title: 'Reload the page to connect',
      advice:
        'It was open before urql Lens was installed or updated. If a reload does not help, the browser does not let the extension run on this page: check its site access.',
      canReload: true,
    };
  }
  if (otherProtocol === undefined) return undefined;
  const older = otherProtocol > PROTOCOL_VERSION ? 'the urql Lens extension' : 'the urql-lens package in the app';
  return {
    title: 'Versions differ',
    advice: `The page speaks protocol ${otherProtocol}, and this panel ${PROTOCOL_VERSION}. Update ${older}.`,
  };
}
