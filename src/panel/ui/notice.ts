import { create } from 'zustand';

/** A problem that the user should read, such as why a file was refused. It stays until it is dismissed. */
export const useNotice = create<{ message?: string }>(() => ({}));

export const showNotice = (message: string | undefined): void => useNotice.setState({ message });

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
