import { type ReactNode, useMemo, useState } from 'react';
import type { Run } from '../../model/types';
import { describeEvent } from '../../model/wording/event-words';
import { formatDuration } from '../../model/wording/format';
import { decodeValue } from '../../protocol/decode-value';
import type { LensEvent } from '../../protocol/events';
import { ENCODED_FIELDS } from '../../protocol/pack';
import { ValueTree } from '../parts/ValueTree';
import { useNavigation } from '../state/navigation';
import { useSecrets } from '../state/secrets';
import { VirtualList } from '../ui/VirtualList';

const BOOKKEEPING = ['run', 'client', 'seq', 'tick', 'at', 'type', 'stack'];

function fieldsOf(event: LensEvent): Record<string, unknown> {
  const fields = Object.entries(event).filter(([name, value]) => value !== undefined && !BOOKKEEPING.includes(name));
  const isEncoded = (name: string): boolean => (ENCODED_FIELDS as readonly string[]).includes(name);
  return Object.fromEntries(
    fields.map(([name, value]) => [name, isEncoded(name) ? decodeValue(value as string) : value]),
  );
}

export function EventsTab({ run }: { run: Run }): ReactNode {
  const [picked, setPicked] = useState(useNavigation.getState().event);
  const secrets = useSecrets();
  const index = picked ? run.events.indexOf(picked) : -1;
  const fields = useMemo(() => picked && fieldsOf(picked), [picked]);
  return (
    <>
      <VirtualList
        label="Events"
        className="events"
        items={run.events}
        keyOf={(event) => event.seq}
        selected={index}
        revealKey={picked}
        onSelect={(event) => setPicked(event)}
        rowAttributes={() => ({ 'data-testid': 'event-row' })}
        renderRow={(event) => (
          <>
            <span className="event-time muted">+{formatDuration(event.at - run.start)}</span>
            <span className="event-name ellipsis">{event.type === 'debug' ? event.name : event.type}</span>
            <span className="event-source ellipsis muted">
              {event.type === 'debug' ? event.source || 'unnamed' : 'client'}
            </span>
            <span className="ellipsis spacer">{secrets.text(describeEvent(event).slice(0, 500))}</span>
          </>
        )}
      />
      {index >= 0 && (
        <div className="column event-fields">
          <ValueTree key={index} label="Event" value={fields} />
        </div>
      )}
    </>
  );
}
