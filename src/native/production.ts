// All that a React Native release gets of the package. Metro keeps every export of a module, used or not, so the
// package's build strips this one beforehand.
import type { ProductionHook } from '../client-hook';

export { attachDevtools, createDevtoolsExchange, devtoolsExchange } from '../client-hook';
export { withDevtools } from '../graphcache';
export { connectViewer } from '../viewer';

/** A release has neither an extension nor a viewer to read what it would record. */
export const keepInProduction: Partial<ProductionHook> = {};
