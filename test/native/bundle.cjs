// Bundles an app as React Native does: node bundle.cjs PROJECT ENTRY OUT development|production
const { join } = require('node:path');
const { getDefaultConfig, mergeConfig } = require('@react-native/metro-config');
const Metro = require('metro');

const [project, entry, out, mode] = process.argv.slice(2);
const dev = mode === 'development';

const config = mergeConfig(getDefaultConfig(project), {
  watchFolders: [project, __dirname],
  maxWorkers: 1,
  cacheStores: [],
  reporter: { update() {} },
  resolver: { useWatchman: false, nodeModulesPaths: [join(__dirname, 'node_modules')] },
  // React Native's own start-up needs a device. globals.js stands in for it.
  serializer: { getModulesRunBeforeMainModule: () => [] },
  transformer: { enableBabelRCLookup: false },
});

Metro.runBuild(config, { entry, out, dev, minify: !dev, platform: 'android' }).catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
