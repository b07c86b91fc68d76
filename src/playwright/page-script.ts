// Runs in every frame before the app does. The build makes one text of it, which the fixture wraps in a function.
import { catchClients } from '../detect/catch-clients';
import { startRelay } from './page-relay';
import { type PageSettings, RELAY } from './parcels';

declare const lensSettings: PageSettings;

// A popup or a frame can keep the window of its first, blank document.
if (!(RELAY in window)) {
  startRelay(lensSettings.recordingId);
  if (lensSettings.shouldDetect) catchClients();
}
