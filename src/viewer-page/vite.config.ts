import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

/** Builds the viewer's page as static files. Give the folder with `--outDir`. */
export default defineConfig({
  root: import.meta.dirname,
  publicDir: false,
  plugins: [react()],
  define: { 'process.env.NODE_ENV': '"production"' },
  build: {
    emptyOutDir: true,
    target: 'es2022',
    modulePreload: false,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1500,
  },
});
