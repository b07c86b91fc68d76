import '../theme.css';
import '../ui/ui.css';
import { createRoot } from 'react-dom/client';
import { keepScriptsOfRuns } from '../call-site/live-scripts';
import { connectToTab } from '../connection/live';
import { followDetection } from '../detect/detection';
import { type Host, setHost } from '../host/host';
import { watchVisibility } from '../state/recording';
import { loadSettings } from '../state/settings';
import { followTheme } from '../state/theme';
import { App } from './App';

/** Draws the panel in the page's `#root`, and connects it through the host. */
export function startPanel(host: Host): void {
  setHost(host);
  followTheme();
  watchVisibility();
  createRoot(document.getElementById('root') as HTMLElement).render(<App />);
  void loadSettings();
  keepScriptsOfRuns();
  connectToTab();
  followDetection();
}
