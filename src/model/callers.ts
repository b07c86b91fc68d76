import { appFramesOf, parseStack } from './stack-frames';
import type { Binding, Run } from './types';

/** The client's own methods for the app. The bindings go through `executeQuery` and its like. */
const CORE_METHOD = /(^|\.)(query|mutation|subscription|readQuery)$/;
const CORE_METHOD_DEPTH = 3;

/** A binding's package is the surest sign. In a bundle, only the names of its functions are left. */
const SIGNS: [Binding, url: RegExp, name?: RegExp][] = [
  ['preact', /urql[/_-]preact/],
  ['vue', /urql[/_-]vue/, /(^|\.)(callUseQuery|callUseSubscription|executeRaw)$/],
  ['svelte', /urql[/_-]svelte/, /(^|\.)(query|mutation|subscription)Store$/],
  ['solid', /urql[/_-]solid/, /(^|\.)create(Query|Subscription)$/],
  ['react', /node_modules\/urql\/|deps\/urql\.js|urql[/_-]next/, /^(renderWithHooks|mountMemo|updateMemo)/],
];

export function bindingIn(stack: string | undefined): Binding | undefined {
  const frames = parseStack(stack);
  if (frames.slice(0, CORE_METHOD_DEPTH).some(({ name }) => CORE_METHOD.test(name))) return 'core';
  const found =
    SIGNS.find(([, url]) => frames.some((frame) => url.test(frame.url))) ??
    SIGNS.find(([, , name]) => frames.some((frame) => name?.test(frame.name)));
  return found?.[0];
}

/** The stack of the app's call. A run that an exchange started takes that of the call that is holding its query. */
export function callerOf(run: Run): string | undefined {
  const asked = run.cause.type === 'app' ? run : run.operation.lifetimes.at(-1)?.run;
  return asked?.cause.type === 'app' ? asked.stack : undefined;
}

/** How the app asked for a run, where its stack tells. */
export const bindingOf = (run: Run): Binding | undefined => bindingIn(callerOf(run));

/** The innermost line of the app's own code. Without one, two calls cannot be told apart. */
export function siteIn(stack: string | undefined): string | undefined {
  const [frame] = appFramesOf(stack);
  return frame && `${frame.url}:${frame.line}:${frame.column}`;
}

export const isSameSite = (a: string | undefined, b: string | undefined): boolean => a === b || siteIn(a) === siteIn(b);
