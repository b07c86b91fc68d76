import { type ReactNode, useLayoutEffect, useRef } from 'react';
import type { Part } from './check-request';
import { editors } from './editors';

export function EditorPane({ part }: { part: Part }): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const view = editors[part];
    host.current?.append(view.dom);
    view.requestMeasure();
    return () => view.dom.remove();
  }, [part]);
  return <div ref={host} className={`editor ${part}`} data-testid={`${part}-editor`} />;
}
