import { isRefetch } from '../../model/refetch';
import { hasError } from '../../model/totals';
import type { Operation, Result, Run } from '../../model/types';
import { escapeRegExp } from '../../protocol/escape-regexp';
import type { OperationKind } from '../../protocol/events';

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
}

export const NO_FILTER: Filter = { text: '', kinds: [], outcomes: [] };

interface Term {
  pattern: RegExp;
  isNegated: boolean;
}

/** Each term takes one bit of a number. */
const MAX_TERMS = 30;

/** Words, `"a phrase"` and `/regex/`, each of which `-` negates. A faulty regex is reported and left out. */
export function parseTerms(text: string): { terms: Term[]; error?: string } {
  const terms: Term[] = [];
  let error: string | undefined;
  for (const [, minus, regex, phrase, word] of text.matchAll(
    /(-?)(?:\/((?:\\.|[^/])+)\/i?(?=\s|$)|"([^"]+)"(?=\s|$)|(\S+))/g,
  )) {
    if (word === '-') continue;
    try {
      const source = regex ?? escapeRegExp(phrase ?? word ?? '');
      terms.push({ pattern: new RegExp(source, 'i'), isNegated: !!minus });
    } catch (fault) {
      error = (fault as Error).message;
    }
  }
  return terms.length > MAX_TERMS
    ? { terms: terms.slice(0, MAX_TERMS), error: `Only ${MAX_TERMS} terms count.` }
    : { terms, error };
}

export interface Matches {
  operations: Operation[];
  runs: Run[];
}

/** Applies one filter again and again as a session grows, searching each result once. */
export class FilterRun {
  private readonly terms: Term[];
  /** The bits of the terms that must be found. */
  private readonly wanted: number;
  private readonly searched = new WeakMap<Run, { last?: Result; found: number }>();
  private lastText = '';
  private lastFound = 0;

  constructor(private readonly filter: Filter) {
    this.terms = parseTerms(filter.text).terms;
    this.wanted = this.terms.reduce((bits, { isNegated }, index) => (isNegated ? bits : bits | (1 << index)), 0);
  }

  /** Yields after every search, so that the caller can share the thread. */
  *matches(operations: readonly Operation[]): Generator<undefined, Matches> {
    const { kinds, outcomes, client } = this.filter;
    const matches: Matches = { operations: [], runs: [] };
    for (const operation of operations) {
      if (kinds.length && !kinds.includes(operation.kind)) continue;
      if (client !== undefined && operation.client.label !== client) continue;
      const inName = this.search(operation.label) | this.search(operation.variables);
      let inAnyRun = inName;
      let hasOutcome = false;
      for (const run of operation.runs) {
        const found = this.terms.length ? inName | (yield* this.searchResults(run)) : 0;
        inAnyRun |= found;
        if (outcomes.length && !outcomes.some((outcome) => OUTCOMES[outcome](run))) continue;
        hasOutcome = true;
        if (found === this.wanted) matches.runs.push(run);
      }
      if (hasOutcome && inAnyRun === this.wanted) matches.operations.push(operation);
    }
    return matches;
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
