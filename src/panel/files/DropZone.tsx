import { type ReactNode, useEffect, useState } from 'react';
import { importFile } from './import-file';

/** Opens a file that is dropped anywhere on the panel, unless something nearer took it. */
export function DropZone(): ReactNode {
  const [isOver, setOver] = useState(false);

  useEffect(() => {
    const stop = new AbortController();
    const on = (type: 'dragover' | 'dragleave' | 'drop', listener: (event: DragEvent) => void): void =>
      window.addEventListener(type, listener, { signal: stop.signal });
    on('dragover', (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      setOver(true);
    });
    on('dragleave', (event) => {
      if (!event.relatedTarget) setOver(false);
    });
    on('drop', (event) => {
      setOver(false);
      const file = event.dataTransfer?.files[0];
      if (!file || event.defaultPrevented) return;
      event.preventDefault();
      void importFile(file);
    });
    return () => stop.abort();
  }, []);

  return isOver && <div className="drop-zone">Drop a recording to open it</div>;
}
