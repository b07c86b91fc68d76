export { attachDevtools, createDevtoolsExchange, devtoolsExchange } from '../../src/client-hook';
