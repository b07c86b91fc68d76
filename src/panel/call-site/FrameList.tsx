import { type ReactNode, useState } from 'react';
import { CALL_SITE_WORDS, MAPPING_PROBLEMS } from '../../model/wording/call-site-words';
import { plural } from '../../model/wording/words';
import { host } from '../host/host';
import { useSecrets } from '../state/secrets';
import { type CallFrame, fileNameOf, linesAround, type Place } from './call-frames';

function SourceLines({ place }: { place: Place }): ReactNode {
  const secrets = useSecrets();
  return (
    <div className="source-lines" data-testid="source-lines">
      {linesAround(place).map(({ number, text }) => (
        <div key={number} className={number === place.line ? 'called' : undefined}>
          <span className="muted">{number}</span>
          <code>{secrets.text(text)}</code>
        </div>
      ))}
    </div>
  );
}

const open = async ({ text, ...position }: Place): Promise<boolean> =>
  text !== undefined && !!(await host.openSource?.({ ...position, text }));

/** Opens the original or else the compiled call. Gives what the reader should be told about it, if anything. */
async function openFrame(place: Place, ran: Place): Promise<string | undefined> {
  if (await open(place)) return undefined;
  return (await open(ran)) ? CALL_SITE_WORDS.openedCompiled : CALL_SITE_WORDS.notOpened;
}

function FrameLine({ frame, showsLines }: { frame: CallFrame; showsLines?: boolean }): ReactNode {
  const { name, url, place, ran, problem } = frame;
  const [isExpanded, setExpanded] = useState(!!showsLines);
  const [remark, setRemark] = useState<string>();
  const label = place ? `${fileNameOf(url)}:${place.line}` : fileNameOf(url);
  const title = place ? url : `${problem ? `${MAPPING_PROBLEMS[problem]}\n` : ''}${ran.url}:${ran.line}:${ran.column}`;

  const onClick = async (): Promise<void> => {
    if (!place || !host.openSource) return setExpanded(!isExpanded);
    const outcome = await openFrame(place, ran);
    setRemark(outcome);
    if (outcome) setExpanded(true);
  };

  return (
    <li>
      <span data-testid="frame">
        {name || '(anonymous)'}{' '}
        {(place?.text ?? ran.text) === undefined || (!host.openSource && !place?.text) ? (
          <span className="muted" title={title}>
            {label}
          </span>
        ) : (
          <button
            type="button"
            className="link"
            title={title}
            aria-expanded={host.openSource ? undefined : isExpanded}
            onClick={onClick}
          >
            {label}
          </button>
        )}
      </span>
      {isExpanded && place?.text && <SourceLines place={place} />}
      {remark && (
        <p className="muted" role="status">
          {remark}
        </p>
      )}
    </li>
  );
}

/** Frames with each run of library frames folded. `main` shows its source lines from the start. */
export function FrameList({ groups, main }: { groups: CallFrame[][]; main?: CallFrame }): ReactNode {
  const lines = (frames: CallFrame[]): ReactNode =>
    // biome-ignore lint/suspicious/noArrayIndexKey: recursion repeats frames, and a stack never reorders.
    frames.map((frame, index) => <FrameLine key={index} frame={frame} showsLines={frame === main} />);

  return groups.map((frames, index) =>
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
  );
}
