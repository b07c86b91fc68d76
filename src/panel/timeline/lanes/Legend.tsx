import type { ReactNode } from 'react';
import { withModifier } from '../../ui/keys';
import { Facts } from '../../ui/layout';
import { SHAPE_STROKE_PX, SHAPES, type Shape } from './shapes';

const SPANS: Omit<Shape, 'offset'>[] = [
  { label: 'In use by the app', path: 'M-7 0H7', colour: 'lifetime' },
  { label: 'Request', path: 'M-6-3.5H6v7H-6z', colour: 'request', isFilled: true },
  { label: 'Refetch, in a crowd', path: 'M-1.5-3.5h3v7h-3z', colour: 'refetch', isFilled: true },
  { label: 'Many cache hits', path: 'M-6 3H6v1.5H-6z', colour: 'hit', isFilled: true },
  { label: 'Idle time, folded', path: 'M-2-8h4V7h-4z', colour: 'control-border', isFilled: true },
  { label: 'Cause of the selection', path: 'M0 6V-5M-3-2l3-3l3 3', colour: 'refetch' },
];

export function Legend(): ReactNode {
  return (
    <div className="legend">
      <ul>
        {[...SPANS, ...Object.values(SHAPES)].map(({ label, path, colour, isFilled }) => (
          <li key={label}>
            <svg width="18" height="18" viewBox="-9 -10 18 18" aria-hidden="true" style={{ color: `var(--${colour})` }}>
              <path
                d={path}
                fill={isFilled ? 'currentColor' : 'none'}
                stroke="currentColor"
                strokeWidth={SHAPE_STROKE_PX}
                strokeLinejoin="round"
              />
            </svg>
            {label}
          </li>
        ))}
      </ul>
      <Facts
        rows={[
          ['↑ ↓', 'Pick a row'],
          ['← →', 'Pick one of its runs'],
          ['Enter', 'Open or close a row'],
          ['F, double-click', 'Zoom to the selection'],
          [`W S, ${withModifier('wheel')}`, 'Zoom'],
          ['A D, drag', 'Pan'],
          ['0', 'Show everything'],
          [withModifier('F'), 'Filter: word, -word, /regex/'],
          ['Esc', 'Close the details, or go back'],
        ]}
      />
      <p className="muted legend-note">
        Where runs crowd together, results, cache misses, joins and teardowns are left out until you zoom in.
      </p>
    </div>
  );
}
