import type { EventLog } from '../../page-log/event-log';
import { encodeValue } from '../../protocol/encode-value';
import type { ClientInfo, EpochMs, Fact, RunInfo } from '../../protocol/events';
import type { ObservedOperations } from './observed-operations';
import { describeOperation, endpointOf, type Fields, fieldsOf, outcomeOf, splitDebugData, textOf } from './read-event';

/** An operation that has started and not ended. */
interface Open {
  endpoint: string;
  /** Tells equal mutations apart, from core 3. */
  instance: unknown;
  /** Its newest run, and the tick in which that began. */
  run: RunInfo;
  tick: number;
  /** The run that sent its newest request. */
  requested?: RunInfo;
  /** A response that is on its way up to the client. */
  answer?: { run: RunInfo; hasNext: boolean };
  /** An exchange made it up, so no result will come. */
  isBelow?: boolean;
}

const MAX_CLIENTS = 50;
const MAX_OPEN_KEYS = 20_000;
const MAX_OPEN_PER_KEY = 1000;
/** Further from the clock than any queue of messages can explain. */
const MAX_DELAY_MS = 3_600_000;

/** Turns the events of `@urql/devtools` into our facts. They name no client, so each endpoint stands for one. */
export class LegacyTranslator {
  private readonly clients = new Map<string, ClientInfo>();
  private readonly open = new Map<number, Open[]>();
  private at: EpochMs = 0;
  private tick = 0;
  private tickHeardAt: EpochMs = 0;

  constructor(
    private readonly log: EventLog,
    private readonly observed: ObservedOperations,
  ) {}

  translate(event: Fields): void {
    this.advance(event.timestamp);
    this.observed.refresh();
    const operation = fieldsOf(event.operation);
    const { key } = operation;
    if (typeof key !== 'number' || !Number.isFinite(key)) {
      const [client] = this.clients.values();
      if (client && this.observed.isEmpty) this.debug(event, client);
      return;
    }
    const endpoint = endpointOf(operation.context);
    if (this.observed.has(key, endpoint)) return;
    const type = event.source === 'devtoolsExchange' ? event.type : undefined;
    const instance = fieldsOf(operation.context)._instance;
    const equal = this.open.get(key)?.filter((open) => typeof instance !== 'number' || open.instance === instance);
    const same = equal?.find((open) => open.endpoint === endpoint);
    if (type === 'execution') {
      this.start(operation, key, operation.kind === 'mutation' ? undefined : same);
      return;
    }
    // An exchange further down may have changed the URL.
    if (!same && this.observed.has(key)) return;
    const open =
      same ?? equal?.[0] ?? (event.type === 'fetchRequest' ? this.start(operation, key, undefined, true) : undefined);
    if (!open) return;
    if (type === 'update' || type === 'error') this.result(event, open);
    else if (type === 'teardown') {
      this.write({ type: 'teardown', run: open.run });
      this.end(open);
    } else this.report(event, open);
  }

  /** Whatever was stamped before the page yielded to deliver a tick's first message counts as part of that tick. */
  private advance(timestamp: unknown): void {
    const now = Date.now();
    this.at = typeof timestamp === 'number' && Math.abs(now - timestamp) < MAX_DELAY_MS ? timestamp : now;
    if (this.at <= this.tickHeardAt) return;
    this.tick++;
    this.tickHeardAt = now;
  }

  private write(fact: Fact, chars: number = 0): void {
    for (const value of Object.values(fact)) if (typeof value === 'string') chars += value.length;
    Object.assign(this.log.append(fact, { chars }), { at: this.at, tick: this.tick });
  }

  private clientAt(endpoint: string): ClientInfo {
    const name = this.clients.has(endpoint) || this.clients.size < MAX_CLIENTS ? endpoint : 'Other endpoints';
    const client = this.clients.get(name) ?? {
      log: this.log.id,
      id: this.log.nextId(),
      mode: 'legacy',
      name,
      debug: true,
    };
    this.clients.set(name, client);
    return client;
  }

  private start(operation: Fields, key: number, active: Open | undefined, isBelow?: boolean): Open | undefined {
    const described = describeOperation(operation);
    if (!described) return undefined;
    const context = fieldsOf(operation.context);
    const endpoint = endpointOf(context);
    const run = { ...described, client: this.clientAt(endpoint), id: this.log.nextId(), key };
    this.write(
      {
        type: 'operation',
        run,
        origin: isBelow ? 'below' : 'app',
        context: encodeValue(context),
        subscribers: isBelow ? 0 : 1,
      },
      run.document.length + run.variables.length,
    );
    if (active) return Object.assign(active, { run, tick: this.tick, isBelow });
    const open = { endpoint, instance: context._instance, run, tick: this.tick, isBelow };
    this.open.set(key, [...(this.open.get(key) ?? []), open].slice(-MAX_OPEN_PER_KEY));
    if (this.open.size > MAX_OPEN_KEYS) this.open.delete(this.open.keys().next().value as number);
    return open;
  }

  private end(open: Open): void {
    const { key } = open.run;
    const others = this.open.get(key)?.filter((other) => other !== open);
    if (others?.length) this.open.set(key, others);
    else this.open.delete(key);
  }

  /** The exchange drops `hasNext`, so it is taken from the response, where there was one. */
  private result(event: Fields, open: Open): void {
    const { answer } = open;
    const run = answer?.run ?? open.run;
    const { value } = fieldsOf(event.data);
    const hasNext = answer?.hasNext ?? run.kind === 'subscription';
    open.answer = undefined;
    this.write({
      type: 'result',
      run,
      ...outcomeOf(event.type === 'error' ? { error: value ?? {} } : { data: value }),
      outcome: cacheOutcomeOf(event),
      stale: false,
      hasNext,
      sync: !answer && open.tick === this.tick,
    });
    if (run.kind === 'mutation' && !hasNext) this.end(open);
  }

  private report(event: Fields, open: Open): void {
    const isResponse = event.type === 'fetchSuccess' || event.type === 'fetchError';
    const run = (isResponse ? open.requested : open.answer?.run) ?? open.run;
    const hasNext = this.debug(event, run.client, run);
    if (event.type === 'fetchRequest') Object.assign(open, { requested: run, answer: undefined });
    else if (isResponse) open.answer = { run, hasNext };
    if (isResponse && open.isBelow && !hasNext) this.end(open);
  }

  /** Returns whether more is to follow the result in the event. */
  private debug(event: Fields, client: ClientInfo, run?: RunInfo): boolean {
    const name = textOf(event.type);
    const { detail, result } = splitDebugData(name, event.data);
    const { optimistic } = contextOf(event);
    this.write({
      type: 'debug',
      client,
      run,
      name,
      message: textOf(event.message),
      source: textOf(event.source),
      detail,
      optimistic: typeof optimistic === 'boolean' ? optimistic : undefined,
      ...outcomeOf(result ?? {}),
      outcome: cacheOutcomeOf(event),
      hasNext: result && !!result.hasNext,
    });
    return !!result?.hasNext;
  }
}

const contextOf = (event: Fields): Fields => fieldsOf(fieldsOf(event.operation).context);

const cacheOutcomeOf = (event: Fields): string | undefined =>
  textOf(fieldsOf(contextOf(event).meta).cacheOutcome) || undefined;
