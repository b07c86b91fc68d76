import type { DocumentInfo } from '../../model/documents';
import { isRefetch } from '../../model/refetch';
import { hasError } from '../../model/totals';
import type { Operation, Result, Run } from '../../model/types';
import type { OperationKind } from '../../protocol/events';
import { parseTerms, type Term } from './filter-terms';
import type { TimeRange } from './time/axis';

export const OUTCOMES = {
  Errors: (run: Run): boolean => hasError(run) || !!run.isUnhandled,
  Cached: (run: Run): boolean => run.cache === 'hit' || run.cache === 'partial',
  Refetched: isRefetch,
};
export type Outcome = keyof typeof OUTCOMES;

export interface Filter {
  text: string;
  /** Empty for all of them. So is `outcomes`. */
  kinds: readonly OperationKind[];
  outcomes: readonly Outcome[];
  /** A client's label. */
  client?: string;
  /** These two come from the view, and not from the filter bar. */
  range?: TimeRange;
  document?: DocumentInfo;
}

export const NO_FILTER: Filter = { text: '', kinds: [], outcomes: [] };

export const isBarEmpty = ({ text, kinds, outcomes, client }: Filter): boolean =>
  !text.trim() && !kinds.length && !outcomes.length && client === undefined;

/** An operation passes if its runs do between them: one may hold a word, and another have the outcome. */
export interface Verdict {
  run: boolean;
  operation: boolean;
}

const PASSES: Verdict = { run: true, operation: true };
const FAILS: Verdict = { run: false, operation: false };

interface OperationState {
  inName: number;
  inAnyRun: number;
  withOutcome: Set<Run>;
}

/** Applies one filter to runs as they come and change, searching each result once. */
export class FilterRun {
  private readonly terms: Term[];
  /** The bits of the terms that must be found. */
  private readonly wanted: number;
  private readonly searched = new WeakMap<Run, { last?: Result; found: number }>();
  private readonly operations = new WeakMap<Operation, OperationState>();
  private lastText = '';
  private lastFound = 0;

  constructor(private readonly filter: Filter) {
    this.terms = parseTerms(filter.text).terms;
    this.wanted = this.terms.reduce((bits, { isNegated }, index) => (isNegated ? bits : bits | (1 << index)), 0);
  }

  /** Yields after every search, so that the caller can share the thread. */
  *judge(run: Run): Generator<undefined, Verdict> {
    const { kinds, outcomes, client, range, document } = this.filter;
    const { operation } = run;
    if (kinds.length && !kinds.includes(operation.kind)) return FAILS;
    if (client !== undefined && operation.client.label !== client) return FAILS;
    if (document && operation.document !== document) return FAILS;
    if (range && (run.start > range.end || (run.end ?? range.end) < range.start)) return FAILS;
    if (!this.terms.length && !outcomes.length) return PASSES;

    const state = this.stateOf(operation);
    const found = this.terms.length ? state.inName | (yield* this.searchResults(run)) : 0;
    state.inAnyRun |= found;
    const hasOutcome = !outcomes.length || outcomes.some((outcome) => OUTCOMES[outcome](run));
    if (hasOutcome) state.withOutcome.add(run);
    else state.withOutcome.delete(run);
    return {
      run: hasOutcome && found === this.wanted,
      operation: state.withOutcome.size > 0 && state.inAnyRun === this.wanted,
    };
  }

  private stateOf(operation: Operation): OperationState {
    let state = this.operations.get(operation);
    if (!state) {
      const inName = this.search(operation.label) | this.search(operation.variables);
      state = { inName, inAnyRun: inName, withOutcome: new Set() };
      this.operations.set(operation, state);
    }
    return state;
  }

  private *searchResults(run: Run): Generator<undefined, number> {
    const state = this.searched.get(run) ?? { found: 0 };
    if (state.last === run.results.at(-1)) return state.found;
    this.searched.set(run, state);
    for (const result of run.results.slice(state.last ? run.results.lastIndexOf(state.last) + 1 : 0)) {
      const { data, error } = result.event;
      state.found |= this.search(data) | this.search(error);
      state.last = result;
      yield;
    }
    return state.found;
  }

  private search(text: string | undefined): number {
    if (!text) return 0;
    // Cache hits repeat one text many times over.
    if (text !== this.lastText) {
      this.lastText = text;
      this.lastFound = this.terms.reduce(
        (bits, { pattern }, index) => (pattern.test(text) ? bits | (1 << index) : bits),
        0,
      );
    }
    return this.lastFound;
  }
}
