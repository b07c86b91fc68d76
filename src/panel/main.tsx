import './theme.css';
import './ui/ui.css';
import { createRoot } from 'react-dom/client';
import { connectToTab } from './connection/live';
import { followDetection } from './detect/detection';
import { App } from './shell/App';
import { followTheme } from './shell/theme';
import { watchVisibility } from './state/recording';
import { loadSettings } from './state/settings';

followTheme();
watchVisibility();
createRoot(document.getElementById('root') as HTMLElement).render(<App />);
void loadSettings();
connectToTab();
followDetection();
