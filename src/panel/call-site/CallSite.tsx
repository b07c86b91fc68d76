import './call-site.css';
import { type ReactNode, useEffect, useState } from 'react';
import { parseStack } from '../../model/stack-frames';
import { plural } from '../../model/wording/words';
import { tab, useConnection } from '../connection/live';
import { host } from '../host/host';
import { useRecording } from '../state/recording';
import { type CallFrame, componentOf, fileNameOf, groupFrames, unmapped } from './call-frames';
import { mapFrame } from './source-maps';

function FrameLine({ frame, canOpen }: { frame: CallFrame; canOpen: boolean }): ReactNode {
  const place = `${fileNameOf(frame.url)}:${frame.line}`;
  return (
    <li data-testid="frame">
      {frame.name || '(anonymous)'}{' '}
      {canOpen && host.openSource ? (
        <button
          type="button"
          className="link"
          title={frame.url}
          onClick={() => host.openSource?.([frame, frame.generated])}
        >
          {place}
        </button>
      ) : (
        <span className="muted" title={frame.url}>
          {place}
        </span>
      )}
    </li>
  );
}

/** A stack with its library frames folded. Source maps are read only from a page that is still there, never for a file. */
export function CallSite({ stack, log }: { stack: string; log: string | undefined }): ReactNode {
  const isFile = useRecording((state) => !!state.file);
  const isLive = useConnection(({ logs }) => log !== undefined && logs.includes(log)) && !isFile;
  const [mapped, setMapped] = useState<{ stack: string; frames: CallFrame[] }>();

  useEffect(() => {
    if (!isLive || log === undefined) return;
    let isCurrent = true;
    const mapping = parseStack(stack).map((frame) => mapFrame(frame, log, (url) => tab.readSource(log, url)));
    void Promise.all(mapping).then((frames) => isCurrent && setMapped({ stack, frames }));
    return () => {
      isCurrent = false;
    };
  }, [stack, log, isLive]);

  if (isLive && mapped?.stack !== stack) return <span className="muted">Reading source maps…</span>;
  const groups = groupFrames(mapped?.stack === stack ? mapped.frames : parseStack(stack).map(unmapped));
  const component = componentOf(groups.flatMap((group) => group.slice(0, 1)));
  const lines = (frames: CallFrame[]): ReactNode =>
    // biome-ignore lint/suspicious/noArrayIndexKey: recursion repeats frames, and a stack never reorders.
    frames.map((frame, index) => <FrameLine key={index} frame={frame} canOpen={isLive} />);

  return (
    <div className="call-site" data-testid="call-site">
      {component && <b data-testid="component">{`<${component}>`}</b>}
      {groups.map((frames, index) =>
        frames[0]?.isLibrary ? (
          // biome-ignore lint/suspicious/noArrayIndexKey: as above.
          <details key={index}>
            <summary>{plural(frames.length, 'library frame')}</summary>
            <ul>{lines(frames)}</ul>
          </details>
        ) : (
          // biome-ignore lint/suspicious/noArrayIndexKey: as above.
          <ul key={index}>{lines(frames)}</ul>
        ),
      )}
    </div>
  );
}
