import './parts.css';
import { type ReactNode, useCallback, useDeferredValue, useMemo, useState } from 'react';
import type { Result } from '../../model/types';
import { formatSize } from '../../model/wording/format';
import { decodeInSteps } from '../../protocol/decode-in-steps';
import { decodeValue, toJsonText, wasCut } from '../../protocol/decode-value';
import type { EncodedValue } from '../../protocol/events';
import { CopyButton } from '../ui/CopyButton';
import { useSliced } from '../ui/use-sliced';
import { ErrorMessages } from './ErrorMessages';
import { ValueTree } from './ValueTree';

const AT_ONCE_CHARS = 500_000;

type Parts = Partial<Record<'data' | 'error' | 'extensions', EncodedValue>>;

const present = (parts: Parts): [string, EncodedValue][] =>
  Object.entries(parts).filter(([, text]) => text !== undefined);

const decodeParts = (parts: Parts): object =>
  Object.fromEntries(present(parts).map(([name, text]) => [name, decodeValue(text)]));

/** While a large result is being read, this gives the one before it, so that the tree keeps its place. */
function useDecoded(parts: Parts): { value?: object; isReading: boolean } {
  const atOnce = useMemo(() => ((parts.data?.length ?? 0) > AT_ONCE_CHARS ? undefined : decodeParts(parts)), [parts]);
  const decode = useCallback(
    function* () {
      if (atOnce) return { parts, value: atOnce };
      const entries: [string, unknown][] = [];
      for (const [name, text] of present(parts)) entries.push([name, yield* decodeInSteps(text)]);
      return { parts, value: Object.fromEntries(entries) };
    },
    [parts, atOnce],
  );
  const last = useSliced(decode, 0);
  return { value: atOnce ?? last?.value, isReading: !atOnce && last?.parts !== parts };
}

export function ResultView({
  result,
  picker,
}: {
  result: {
    event: Partial<Pick<Result['event'], 'data' | 'error' | 'extensions' | 'stale' | 'hasNext'>>;
    isSimulated: boolean;
  };
  picker?: ReactNode;
}): ReactNode {
  const { data, error, extensions, stale, hasNext } = result.event;
  const [search, setSearch] = useState('');
  const deferredSearch = useDeferredValue(search);
  const parts = useMemo(() => ({ data, error, extensions }), [data, error, extensions]);
  const { value, isReading } = useDecoded(parts);

  return (
    <>
      <div className="toolbar result-tools">
        {picker}
        <input
          type="search"
          className="field"
          aria-label="Search the result"
          placeholder="Search"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
        {stale && <span className="badge warning">stale</span>}
        {hasNext && <span className="badge">hasNext</span>}
        {result.isSimulated && <span className="badge warning">overridden</span>}
        {wasCut(data) && <span className="badge warning">cut at the size limit</span>}
        {data && <span className="muted">{isReading ? 'Reading…' : formatSize(data.length)}</span>}
        <CopyButton label="Copy result" text={() => toJsonText(decodeParts(parts), 2)} />
      </div>
      {error && <ErrorMessages error={error} />}
      {value && <ValueTree label="Result" value={value} search={deferredSearch} isOutdated={isReading} />}
    </>
  );
}
