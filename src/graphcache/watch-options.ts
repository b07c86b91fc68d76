import { type Activity, type CallbackRun, isThenable } from './activity';
import type { AppFunction, GraphcacheOptions, Info, Logger } from './api';
import { lookThrough } from './look-through';
import { PROBE_DIRECTIVE } from './probe';

const canHoldNames = (value: unknown): value is object =>
  typeof value === 'function' || (typeof value === 'object' && value !== null);

/** The app's options as Graphcache is to see them: each function does what it did, and notes it in `activity`. */
export function watchOptions(
  options: GraphcacheOptions,
  activity: Activity,
  own: { logger: Logger; directive: AppFunction },
): GraphcacheOptions {
  const watch = (role: CallbackRun['role'], callback: unknown): unknown => {
    if (typeof callback !== 'function' || !activity.isOn) return callback;
    return function watched(this: unknown, ...args: unknown[]): unknown {
      const { parentKey, parentFieldKey, parentTypeName, fieldName } = Object(args[args.length - 1]) as Info;
      if (typeof parentFieldKey !== 'string') return callback.apply(this, args);
      const run: CallbackRun = { role, typename: parentTypeName, fieldName, calls: [] };
      if (role === 'updater') run.parent = args[0];
      // Graphcache 6 puts the entity's key before the field's.
      const place = parentFieldKey.startsWith(`${parentKey}.`) ? parentFieldKey : `${parentKey}.${parentFieldKey}`;
      if (role === 'resolver') activity.resolved.set(place, run);
      else activity.runs.push(run);
      // One updater's write can set off another.
      const { current: outer, isInCache } = activity;
      activity.current = run;
      activity.isInCache = false;
      try {
        run.returned = callback.apply(this, args);
        if (role === 'updater' && isThenable(run.returned)) activity.lastAsync = run;
        return run.returned;
      } catch (error) {
        // The outer function may yet catch it.
        if (!outer) activity.onFailure(run, error, false);
        throw error;
      } finally {
        activity.current = outer;
        activity.isInCache = isInCache;
      }
    };
  };

  const byField = (role: CallbackRun['role'], callbacks: unknown): unknown =>
    canHoldNames(callbacks) ? lookThrough(callbacks, (callback) => watch(role, callback)) : callbacks;

  const byType = (role: CallbackRun['role'], types: unknown): unknown => {
    if (!canHoldNames(types)) return types;
    // Graphcache looks a type up for every field that it reads.
    const views = new WeakMap<object, unknown>();
    return lookThrough(types, (callbacks) => {
      if (!canHoldNames(callbacks)) return callbacks;
      if (!views.has(callbacks)) views.set(callbacks, byField(role, callbacks));
      return views.get(callbacks);
    });
  };

  // A directive is a function that returns a resolver.
  const watchDirective = (directive: unknown, name: string): unknown => {
    if (name === PROBE_DIRECTIVE) return own.directive;
    if (typeof directive !== 'function') return directive;
    return (...args: unknown[]) => watch('resolver', directive.apply(options.directives, args));
  };

  const adapt = (value: unknown, name: string): unknown => {
    if (name === 'updates') return byType('updater', value);
    if (name === 'resolvers') return byType('resolver', value);
    if (name === 'optimistic') return byField('optimistic', value);
    if (name === 'directives') return lookThrough(canHoldNames(value) ? value : {}, watchDirective, [PROBE_DIRECTIVE]);
    return name === 'logger' ? own.logger : value;
  };

  return lookThrough(options, adapt, ['directives', 'logger']);
}
