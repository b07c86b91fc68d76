import { connectViewer } from 'urql-lens/viewer';

connectViewer({ url: process.env.NEXT_PUBLIC_VIEWER_URL });
