import { detectClientRecreated } from './client-recreated';
import type { Detector, RunLookup } from './detector';
import { detectEmptyList } from './empty-list';
import { detectFanOut } from './fan-out';
import type { FindingList } from './finding-list';
import { detectMissingKey } from './missing-key';
import { detectNothingInvalidated } from './nothing-invalidated';
import { detectRefetchLoop } from './refetch-loop';
import { detectSetUpFaults } from './set-up';
import { detectStuck } from './stuck';

export type Detectors = Required<Detector>;

export function createDetectors(findings: FindingList, runById: RunLookup): Detectors {
  const all: Detector[] = [
    detectRefetchLoop(findings, runById),
    detectClientRecreated(findings),
    detectEmptyList(findings),
    detectNothingInvalidated(findings),
    detectMissingKey(findings, runById),
    detectStuck(findings),
    detectSetUpFaults(findings),
    detectFanOut(findings),
  ];

  const toEach = <Name extends keyof Detector>(name: Name): ((...args: unknown[]) => boolean) => {
    const listeners = all.flatMap((detector) => detector[name] ?? []) as ((...args: unknown[]) => unknown)[];
    return (...args) => listeners.reduce((wantsMore: boolean, listener) => !!listener(...args) || wantsMore, false);
  };

  return {
    onClient: toEach('onClient'),
    onMisplaced: toEach('onMisplaced'),
    onStart: toEach('onStart'),
    onSend: toEach('onSend'),
    onDebug: toEach('onDebug'),
    onResult: toEach('onResult'),
    onEnd: toEach('onEnd'),
    checkAt: toEach('checkAt'),
  };
}
