import type { EventOf } from '../../protocol/events';
import { STORE_MISS } from '../../protocol/graphcache';
import { missesIn } from '../entities/store-events';
import type { RunLookup } from '../rule';
import type { Run } from '../types';
import { accountFacts } from './account-facts';
import { differenceFacts } from './difference-facts';
import { type Fact, Scene } from './fact';
import { readFacts } from './gap-facts';
import { gapsOf, reportOf } from './reports';
import { failureFact } from './updater-facts';

/** What one event of `withDevtools` says about its run. An optimistic update is told with its outcome, elsewhere. */
export function factsOf(run: Run, event: EventOf<'debug'>, runById: RunLookup): Fact[] {
  const scene = new Scene(run, event.at, runById);
  if (event.name === STORE_MISS) return readFacts(missesIn([event]), gapsOf(event), scene);
  const report = reportOf(event);
  if (!report || report.isOptimistic) return [];
  const { failure, differences = [], account } = report;
  return [
    ...(failure ? [failureFact(failure)] : []),
    ...differenceFacts(differences, scene),
    ...(account ? accountFacts(account, scene) : []),
  ];
}
