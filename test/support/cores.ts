import * as core6 from '@urql/core';
import * as core2 from 'urql-core-2';
import * as core20 from 'urql-core-2.0';
import * as core3 from 'urql-core-3';
import * as core4 from 'urql-core-4';
import * as core5 from 'urql-core-5';
import { onTestFinished } from 'vitest';
import { subscribe } from 'wonka';

export const CORES = { '2.0': core20, 2.6: core2, 3: core3, 4: core4, 5: core5, 6: core6 };

/** Like `watch`, for the sources of cores before 4, which have no `subscribe` method. */
export function listen(source) {
  const results = [];
  const { unsubscribe } = subscribe((result) => results.push({ ...result }))(source);
  onTestFinished(() => unsubscribe());
  return { results, unsubscribe };
}
