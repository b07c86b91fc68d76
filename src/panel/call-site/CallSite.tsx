import './call-site.css';
import { Fragment, type ReactNode, useEffect, useState } from 'react';
import { parseSetUp, parseStack } from '../../model/stack-frames';
import { CALL_SITE_WORDS, MAPPING_PROBLEMS } from '../../model/wording/call-site-words';
import type { EpochMs } from '../../protocol/events';
import { useConnection } from '../connection/live';
import { useRecording, useSession } from '../state/recording';
import { type CallFrame, componentOf, groupFrames } from './call-frames';
import { FrameList } from './FrameList';
import { mapFrames } from './live-scripts';

interface Props {
  stack: string;
  log: string | undefined;
  /** When the stack was taken. Default: when it was last recorded. */
  at?: EpochMs;
}

interface Mapped {
  /** The stack and time that these frames are for. */
  id: string;
  call: CallFrame[][];
  setUp: CallFrame[][];
}

const ownFrames = (groups: CallFrame[][]): CallFrame[] =>
  groups.flatMap(([first]) => (first && !first.isLibrary ? first : []));

/** Source maps are read only from an app that is still there, never for a file. */
function useMapped({ stack, log = '', at }: Props): Mapped | undefined {
  const session = useSession();
  const isFile = useRecording((state) => !!state.file);
  const isLive = useConnection(({ logs }) => logs.includes(log)) && !isFile;
  const [mapped, setMapped] = useState<Mapped>();
  const id = `${log} ${at} ${stack}`;

  useEffect(() => {
    let isCurrent = true;
    const time = at ?? session.events.findLast((event) => 'stack' in event && event.stack === stack)?.at ?? 0;
    const mapping = [parseStack(stack), parseSetUp(stack)].map((frames) => mapFrames(frames, log, time, isLive));
    void Promise.all(mapping).then(([call = [], setUp = []]) => {
      if (isCurrent) setMapped({ id, call: groupFrames(call), setUp: groupFrames(setUp) });
    });
    return () => {
      isCurrent = false;
    };
  }, [id, stack, log, at, isLive, session]);

  return mapped?.id === id ? mapped : undefined;
}

/** Where a call came from: its component, its frames and the source lines of the first that is the app's own. */
export function CallSite(props: Props): ReactNode {
  const mapped = useMapped(props);
  if (!mapped) return <span className="muted">Reading source maps…</span>;

  const setUp = ownFrames(mapped.setUp);
  const own = [...setUp, ...ownFrames(mapped.call)];
  const component = componentOf(own);
  const problem = own[0]?.problem;
  const lack = /\bflushJobs\b/.test(props.stack) ? CALL_SITE_WORDS.noVueFrame : CALL_SITE_WORDS.noAppFrame;

  return (
    <div className="call-site" data-testid="call-site">
      {component && <b data-testid="component">{`<${component}>`}</b>}
      <Fragment key={mapped.id}>
        {setUp.length > 0 && (
          <>
            <p className="muted">{CALL_SITE_WORDS.setUp}</p>
            <FrameList groups={mapped.setUp} main={own[0]} />
            <p className="muted">{CALL_SITE_WORDS.ranAgain}</p>
          </>
        )}
        <FrameList groups={mapped.call} main={own[0]} />
      </Fragment>
      {(problem || !own.length) && (
        <p className="muted" data-testid="call-site-problem">
          {problem ? MAPPING_PROBLEMS[problem] : lack}
        </p>
      )}
    </div>
  );
}
