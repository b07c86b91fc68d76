const { defineConfig } = require('@playwright/test');

module.exports = defineConfig({
  workers: 1,
  timeout: 60_000,
  expect: { timeout: 30_000 },
  use: {
    baseURL: process.env.APP_URL,
    launchOptions: {
      executablePath: process.env.BROWSER_PATH,
      args: [
        '--disable-background-networking',
        '--disable-component-update',
        '--no-proxy-server',
        '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
      ],
    },
  },
});
