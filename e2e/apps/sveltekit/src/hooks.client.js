import { connectViewer } from 'urql-lens/viewer';

connectViewer({ url: import.meta.env.VITE_VIEWER_URL });
