import type { EpochMs } from '../protocol/events';
import { changedNothing } from './by-document';
import { isRefetch } from './refetch';
import type { Session } from './session';
import { firstNotBefore, SortedList } from './sorted-list';
import { hasError } from './totals';
import type { Route, Run, UserInput } from './types';

/** A router renders the new page a moment after the address changes, when the click is no longer being handled. */
const AFTER_ROUTE_MS = 200;

/** How a run came to be in its step. Only `after-route` rests on time alone, and it is worded as such. */
export type Tie = 'input' | 'after-route' | 'alone' | 'effect';

const COUNTS = ['refetches', 'unchanged', 'rereads', 'others', 'errors', 'requests', 'waiting', 'shown'] as const;
/** The first four count only the runs that other runs set off. */
export type StepCounts = Record<(typeof COUNTS)[number], number>;

/** One input, one change of route or one run with no known trigger, and all that followed from it. */
export interface Step {
  id: number;
  at: EpochMs;
  /** When the last of its runs ended, so far. */
  end: EpochMs;
  input?: UserInput;
  /** The last change of route, if an input made several. */
  route?: Route;
  /** The runs that no other run set off, in order. Peeks are among them, and are never shown. */
  roots: Run[];
  counts: StepCounts;
}

export interface Branch {
  run: Run;
  tie: Tie;
  /** 0 for a root. */
  depth: number;
}

interface Place {
  step: Step;
  tie: Tie;
  counts?: StepCounts;
}

function countsOf(run: Run, tie: Tie, isShown: boolean): StepCounts | undefined {
  if (run.isPeek) return undefined;
  const isEffect = tie === 'effect';
  const refetches = Number(isEffect && isRefetch(run));
  const rereads = Number(isEffect && !refetches && /^(optimistic|cache-update)$/.test(run.cause.type));
  return {
    refetches,
    unchanged: Number(isEffect && changedNothing(run)),
    rereads,
    others: Number(isEffect) - refetches - rereads,
    errors: Number(hasError(run)),
    requests: run.requests.length,
    waiting: Number(run.end === undefined && run.operation.kind !== 'subscription'),
    shown: Number(isShown),
  };
}

/** A recording as a list of steps in time order, kept up to date one run at a time. */
export class Story {
  hasTriggers = false;

  private readonly listed = new SortedList<Step>((a, b) => a.at - b.at || a.id - b.id);
  private readonly listedSteps = new Set<Step>();
  private readonly routes = new SortedList<{ route: Route; step: Step }>((a, b) => a.route.at - b.route.at);
  private readonly stepsByInput = new Map<UserInput, Step>();
  private readonly places = new Map<Run, Place>();
  private lastRoute: Route | undefined;
  private lastStepId = 0;

  /** `listsRoute` says whether a change of route is listed even though no shown run followed it. */
  constructor(
    private readonly session: Session,
    private readonly listsRoute: (route: Route) => boolean = () => true,
  ) {}

  get steps(): readonly Step[] {
    this.takeInRoutes();
    return this.listed.items;
  }

  indexOf(step: Step): number {
    return this.listed.indexOf(step);
  }

  stepOf(run: Run): Step | undefined {
    return this.places.get(run)?.step;
  }

  /** Call for a new run, and again whenever it changes. A step is listed while any of its runs is shown. */
  update(run: Run, isShown: boolean = true): void {
    const place = this.places.get(run) ?? this.place(run);
    const { step } = place;
    const counts = countsOf(run, place.tie, isShown);
    for (const name of COUNTS) step.counts[name] += (counts?.[name] ?? 0) - (place.counts?.[name] ?? 0);
    place.counts = counts;
    if (run.operation.kind !== 'subscription') step.end = Math.max(step.end, run.end ?? run.start);
    this.relist(step);
  }

  /** The step's runs as a tree of causes, depth first. */
  branchesOf(step: Step): Branch[] {
    const branches: Branch[] = [];
    // A refetch loop makes a chain too deep for recursion.
    const stack = step.roots.map((run) => ({ run, depth: 0 })).reverse();
    for (let next = stack.pop(); next; next = stack.pop()) {
      const { run, depth } = next;
      const place = this.places.get(run);
      if (place?.step !== step) continue;
      if (!run.isPeek) branches.push({ run, depth, tie: place.tie });
      for (const id of run.effects.toReversed()) {
        const effect = this.session.run(id);
        if (effect && this.places.get(effect)?.tie === 'effect') stack.push({ run: effect, depth: depth + 1 });
      }
    }
    return branches;
  }

  private place(run: Run): Place {
    this.takeInRoutes();
    const cause = this.session.run(run.cause.run);
    const causeStep = cause && this.stepOf(cause);
    let place: Place;
    if (causeStep) place = { step: causeStep, tie: 'effect' };
    else if (run.trigger) place = { step: this.stepOfInput(run.trigger), tie: 'input' };
    else {
      const routeStep = this.routeBefore(run);
      place = routeStep ? { step: routeStep, tie: 'after-route' } : { step: this.newStep(run.start), tie: 'alone' };
    }
    if (!causeStep) place.step.roots.push(run);
    this.places.set(run, place);
    return place;
  }

  /** Only what a page asks for as it mounts can belong to a route. A poll that falls due just then does not. */
  private routeBefore(run: Run): Step | undefined {
    const { cause, operation, start } = run;
    if (cause.type !== 'app' || cause.inferred || run.isRepeat || operation.kind === 'mutation') return undefined;
    if (run.info.policy === 'network-only' && run.number > 1) return undefined;
    const { items } = this.routes;
    for (let index = firstNotBefore(items, ({ route }) => route.at <= start) - 1; index >= 0; index--) {
      const { route, step } = items[index] as (typeof items)[number];
      if (start - route.at > AFTER_ROUTE_MS) break;
      if (route.event.client.log === run.info.client.log) return step;
    }
    return undefined;
  }

  private takeInRoutes(): void {
    const { routes } = this.session;
    if (routes.at(-1) === this.lastRoute) return;
    for (const route of routes.slice(this.lastRoute ? routes.lastIndexOf(this.lastRoute) + 1 : 0)) {
      const step = route.trigger ? this.stepOfInput(route.trigger) : this.newStep(route.at);
      step.route = route;
      this.routes.add({ route, step });
      this.hasTriggers = true;
      this.relist(step);
    }
    this.lastRoute = routes.at(-1);
  }

  private stepOfInput(input: UserInput): Step {
    const step = this.stepsByInput.get(input) ?? { ...this.newStep(input.at), input };
    this.stepsByInput.set(input, step);
    this.hasTriggers = true;
    return step;
  }

  private newStep(at: EpochMs): Step {
    const counts = { refetches: 0, unchanged: 0, rereads: 0, others: 0, errors: 0, requests: 0, waiting: 0, shown: 0 };
    return { id: ++this.lastStepId, at, end: at, roots: [], counts };
  }

  private relist(step: Step): void {
    // An app may rewrite its address on every keystroke, which is no step of the story unless something ran.
    const isBareRoute = !!step.route && !step.route.event.replaces && this.listsRoute(step.route);
    const isListed = step.counts.shown > 0 || isBareRoute;
    if (isListed === this.listedSteps.has(step)) return;
    if (isListed) {
      this.listedSteps.add(step);
      this.listed.add(step);
    } else {
      this.listedSteps.delete(step);
      this.listed.remove(step);
    }
  }
}
