import { connectViewer } from 'urql-lens/viewer';

export function register() {
  connectViewer({ url: process.env.NEXT_PUBLIC_VIEWER_URL });
}
