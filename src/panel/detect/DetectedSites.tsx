import './detect.css';
import type { ReactNode } from 'react';
import { IconButton } from '../ui/Icon';
import { setDetection, useDetection } from './detection';

export function DetectedSites(): ReactNode {
  const origins = useDetection((detection) => detection.origins);
  if (!origins?.length) return null;
  return (
    <div className="detected-sites">
      <b>Detect urql on these sites</b>
      {origins.map((origin) => (
        <div key={origin} data-testid="detected-site">
          <span className="ellipsis">{origin}</span>
          <IconButton icon="close" label={`Stop detecting on ${origin}`} onClick={() => setDetection(origin, false)} />
        </div>
      ))}
    </div>
  );
}
