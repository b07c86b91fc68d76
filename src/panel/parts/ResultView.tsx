import './parts.css';
import { type ReactNode, useDeferredValue, useMemo, useState } from 'react';
import type { Result } from '../../model/types';
import { formatSize } from '../../model/wording/format';
import { decodeValue, toJsonText, wasCut } from '../../protocol/decode-value';
import { CopyButton } from '../ui/CopyButton';
import { ErrorMessages } from './ErrorMessages';
import { ValueTree } from './ValueTree';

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
  const value = useMemo(() => {
    const parts = Object.entries({ data, error, extensions }).filter(([, encoded]) => encoded !== undefined);
    return Object.fromEntries(parts.map(([name, encoded]) => [name, decodeValue(encoded)]));
  }, [data, error, extensions]);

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
        {data && <span className="muted">{formatSize(data.length)}</span>}
        <CopyButton label="Copy result" text={() => toJsonText(value, 2)} />
      </div>
      {error && <ErrorMessages error={error} />}
      <ValueTree label="Result" value={value} search={deferredSearch} />
    </>
  );
}
