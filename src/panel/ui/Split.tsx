import { type ReactNode, useRef } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { useSize } from './use-size';

const SIDE_BY_SIDE_FROM_PX = 720;

interface Props {
  main: ReactNode;
  /** With none, `main` takes all the room and keeps its state. */
  side?: ReactNode;
  sideSize?: string;
}

/** Side by side when DevTools is docked at the bottom, and stacked when it is docked at the side. */
export function Split({ main, side, sideSize = '42%' }: Props): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const isWide = (useSize(ref).width || window.innerWidth) >= SIDE_BY_SIDE_FROM_PX;
  return (
    <div className="column" ref={ref}>
      <Group orientation={isWide ? 'horizontal' : 'vertical'}>
        <Panel id="main" minSize={isWide ? 260 : 80}>
          <div className="column">{main}</div>
        </Panel>
        {side && (
          <>
            <Separator className="split-handle" aria-label="Resize" />
            <Panel
              key={String(isWide)}
              id={isWide ? 'beside' : 'below'}
              defaultSize={isWide ? sideSize : '55%'}
              minSize={isWide ? 260 : 80}
            >
              <div className="column">{side}</div>
            </Panel>
          </>
        )}
      </Group>
    </div>
  );
}
