import { joinViewer } from './join';

export interface ViewerOptions {
  /** The viewer's address for apps, as it prints it. Default: `http://127.0.0.1:7875`. */
  url?: string;
  /** Names this page or process on the timeline. Default: its host, or its script. */
  name?: string;
}

/**
 * From now on, the clients of this page or process report to the viewer that the `urql-lens` command serves.
 * They need `devtoolsExchange` as ever. Returns a function that stops reporting. A production build does nothing.
 */
export function connectViewer(options?: ViewerOptions): () => void {
  // Bundlers replace this expression even where there is no `process`, so it cannot be guarded by `typeof`.
  try {
    if (process.env.NODE_ENV !== 'production') return joinViewer(options);
  } catch {
    // With no `process` and no bundler, nothing says that this is development.
  }
  return () => {};
}
