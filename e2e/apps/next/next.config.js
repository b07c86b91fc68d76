import { join } from 'node:path';

// The test runs a copy of this folder, two levels below the installed packages.
const root = join(import.meta.dirname, '../..');

export default {
  turbopack: { root },
  outputFileTracingRoot: root,
  // webpack's server drops a page that is idle for a minute, and compiling it again can reload an open one.
  onDemandEntries: { maxInactiveAge: 3_600_000, pagesBufferLength: 20 },
  agentRules: false,
  experimental: { agentUpgrade: false },
  rewrites: () => [{ source: '/graphql', destination: `${process.env.API_ORIGIN}/graphql` }],
};
