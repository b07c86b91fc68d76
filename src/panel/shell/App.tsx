import './shell.css';
import { type ReactNode, useEffect } from 'react';
import { CacheView } from '../cache/CacheView';
import { ConsoleTab, ConsoleTabBadge } from '../console/ConsoleTab';
import { DropZone } from '../files/DropZone';
import { FindingsView } from '../findings/FindingsView';
import { type PanelTab, useNavigation } from '../state/navigation';
import { TimelineView } from '../timeline/TimelineView';
import { ErrorBoundary } from '../ui/ErrorBoundary';
import { TabPanel } from '../ui/Tabs';
import { Banners } from './Banners';
import { MainToolbar } from './MainToolbar';
import { StatusLine } from './StatusLine';
import { listenForShortcuts } from './shortcuts';

const VIEWS: { id: PanelTab; label: string; badge?: ReactNode; View(): ReactNode }[] = [
  { id: 'timeline', label: 'Timeline', View: TimelineView },
  { id: 'findings', label: 'Findings', View: FindingsView },
  { id: 'cache', label: 'Cache', View: CacheView },
  { id: 'console', label: 'Run', View: ConsoleTab, badge: <ConsoleTabBadge /> },
];

export function App(): ReactNode {
  const tab = useNavigation((state) => state.tab);
  const View = VIEWS.find(({ id }) => id === tab)?.View ?? TimelineView;
  useEffect(listenForShortcuts, []);
  return (
    <main className="app column">
      <h1 className="visually-hidden">urql Lens</h1>
      <MainToolbar tabs={VIEWS} />
      <Banners />
      <TabPanel name="main" selected={tab}>
        <ErrorBoundary key={tab}>
          <View />
        </ErrorBoundary>
      </TabPanel>
      <StatusLine />
      <DropZone />
    </main>
  );
}
