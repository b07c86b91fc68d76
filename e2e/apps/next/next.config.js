import { join } from 'node:path';

// The test runs a copy of this folder, two levels below the installed packages.
const root = join(import.meta.dirname, '../..');

export default {
  turbopack: { root },
  outputFileTracingRoot: root,
  agentRules: false,
  experimental: { agentUpgrade: false },
  rewrites: () => [{ source: '/graphql', destination: `${process.env.API_ORIGIN}/graphql` }],
};
