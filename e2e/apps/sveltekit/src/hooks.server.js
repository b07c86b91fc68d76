import { connectViewer } from 'urql-lens/viewer';

connectViewer({ url: import.meta.env.VITE_VIEWER_URL });

// urql reads this header, so SvelteKit must keep it in the responses that it puts in the page.
export const handle = ({ event, resolve }) =>
  resolve(event, { filterSerializedResponseHeaders: (name) => name === 'content-type' });
