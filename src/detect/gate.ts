import { ASK_GATE, GATE_OPEN } from '../protocol/detection';

const ownAddress = new URL((new Error() as Error & { fileName: string }).fileName);

if (ownAddress.searchParams.getAll('origin').includes(window.origin)) {
  const open = (): boolean => window.dispatchEvent(new Event(GATE_OPEN));
  window.addEventListener(ASK_GATE, open, { once: true });
  open();
}
