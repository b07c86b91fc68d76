import { startRelay } from './relay';

startRelay();
