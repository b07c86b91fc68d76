import './detect.css';
import type { ReactNode } from 'react';
import { setDetection, useDetectedOrigin } from './detection';

/** Detection changes the page, so it stays in view for as long as it is on. */
export function DetectionStatus(): ReactNode {
  const origin = useDetectedOrigin();
  if (!origin) return null;
  return (
    <span className="detection-status" data-testid="detection">
      Detecting urql on {new URL(origin).host} ·{' '}
      <button
        type="button"
        className="link"
        title="From the next page load"
        onClick={() => setDetection(origin, false)}
      >
        Stop detecting
      </button>
    </span>
  );
}
