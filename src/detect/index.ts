import { ASK_GATE, GATE_OPEN } from '../protocol/detection';
import { catchClients } from './catch-clients';

if (import.meta.env.MODE === 'firefox') {
  // Either script may run first.
  window.addEventListener(GATE_OPEN, catchClients, { once: true });
  window.dispatchEvent(new Event(ASK_GATE));
} else catchClients();
