import { listenForLegacyExchange } from './legacy/listen';
import { startRelay } from './relay';

startRelay();
listenForLegacyExchange();
