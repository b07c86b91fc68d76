import { createServer } from 'node:http';
import { build } from 'vite';

/** Bundles the specs' app for development, with the packages that are installed beside it, and serves it on two ports. */
export async function serveApp(entry, api) {
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'error',
    define: { 'process.env.NODE_ENV': '"development"' },
    build: { write: false, minify: false, lib: { entry, formats: ['iife'], name: 'app' } },
  });
  const pages = {
    '/': `<!doctype html><meta name="api" content="${api}"><button>Toggle</button><output></output><script src="/app.js"></script>`,
    '/app.js': output[0].code,
  };
  const answer = ({ url }, response) => {
    const [path] = url.split('?');
    response.setHeader('content-type', `text/${path.endsWith('.js') ? 'javascript' : 'html'}; charset=utf-8`);
    response.end(pages[path] ?? '');
  };
  const servers = [createServer(answer), createServer(answer)];
  for (const server of servers) await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const [APP_URL, SECOND_APP_URL] = servers.map((server) => `http://127.0.0.1:${server.address().port}/`);
  return {
    env: { APP_URL, SECOND_APP_URL },
    close() {
      for (const server of servers) server.close().closeAllConnections();
    },
  };
}
