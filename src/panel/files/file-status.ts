import { create } from 'zustand';

interface FileStatus {
  /** The import under way. `done` goes from 0 to 1. */
  opening?: { name: string; done: number; cancel(): void };
  /** The names that the last export masked, until the user dismisses them. */
  masked?: string[];
}

export const useFileStatus = create<FileStatus>(() => ({}));
