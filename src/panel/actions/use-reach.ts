import { useConnection } from '../connection/live';
import { useRecording } from '../state/recording';
import type { Reach } from './availability';

export function useReach(): Reach {
  return { isFile: useRecording((state) => !!state.file), logs: useConnection((state) => state.logs) };
}
