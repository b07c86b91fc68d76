import type { Operation } from '@urql/core';
import { quietly } from '../client-hook/quietly';
import type { Cache, Logger } from './api';
import { type LoggedMiss, parseMiss } from './read-tracer';
import { unobserved } from './unobserved';

function canPrint(variables: unknown): boolean {
  try {
    JSON.stringify(unobserved(variables), (_name, value) => unobserved(value));
    return true;
  } catch {
    return false;
  }
}

/** Stands in for Graphcache's `logger` option, and keeps what is logged until it is known which operation it concerns. */
export class GraphcacheLog {
  missed: LoggedMiss | undefined;

  private warnings: string[] = [];
  /** The keys of the operations in progress whose variables refer to themselves. */
  private readonly cyclic = new Set<number>();

  constructor(private readonly appLogger: Logger | undefined) {}

  readonly logger: Logger = (severity, message) => {
    this.note(severity, message);
    if (this.appLogger) this.appLogger(severity, message);
    else if (severity !== 'debug') console[severity](message);
  };

  /** What has been logged so far is about the options, and will show on the first run. */
  created(): void {
    this.warnings = this.warnings.map((warning) => `In Graphcache's options: ${warning}`);
  }

  /**
   * Once it has a logger, Graphcache prints a missing field's arguments with `JSON.stringify`, which throws on the
   * cycles that urql itself allows. So it has no logger of ours while an operation with such variables is about.
   */
  guard(cache: Cache): void {
    if (this.appLogger || cache.logger !== this.logger) return;
    Object.defineProperty(cache, 'logger', {
      get: () => (this.cyclic.size ? undefined : this.logger),
      configurable: true,
    });
  }

  entering({ kind, key, variables }: Operation): void {
    if (kind === 'teardown') this.cyclic.delete(key);
    else if (!this.appLogger && !canPrint(variables)) this.cyclic.add(key);
  }

  /** A mutation has no teardown. */
  mutationEnded({ key }: Operation): void {
    this.cyclic.delete(key);
  }

  takeWarnings(mention: string): string[] {
    const taken = this.warnings.filter((warning) => warning.includes(mention));
    if (taken.length) this.warnings = this.warnings.filter((warning) => !warning.includes(mention));
    return taken;
  }

  private readonly note = quietly((severity: string, message: string) => {
    if (severity !== 'debug') this.warnings.push(message);
    // The first is the field itself. The rest are its parents, which go missing with it.
    else this.missed ??= parseMiss(message);
  });
}
