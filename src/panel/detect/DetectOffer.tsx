import './detect.css';
import type { ReactNode } from 'react';
import { setDetection, useDetectedOrigin, useDetection } from './detection';

/** For a page on which no client was found. */
export function DetectOffer(): ReactNode {
  const origin = useDetection((detection) => detection.origins && detection.origin);
  const isOn = !!useDetectedOrigin();
  if (!origin) return null;
  return (
    <div className="detect-offer">
      {isOn ? (
        <p>Detection is on. It finds development builds of urql, from the next page load.</p>
      ) : (
        <>
          <button type="button" className="button primary" onClick={() => setDetection(origin, true)}>
            Detect urql on this site
          </button>
          <p title={`It stays on for ${origin} until you stop it`}>No code change: adds a script, and reloads.</p>
        </>
      )}
    </div>
  );
}
