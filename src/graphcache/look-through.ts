/**
 * A live view of one of the app's objects, in which `adapt` may replace each value as it is read.
 *
 * Graphcache keeps its options by reference and looks a name up each time it needs one, so a copy would lose entries
 * that are added later, inherited or made up by a Proxy. `extraNames` are listed as if the object had them.
 */
export function lookThrough<Source extends object>(
  source: Source,
  adapt: (value: unknown, name: string) => unknown,
  extraNames: readonly string[] = [],
): Source {
  const get = (name: string | symbol): unknown => {
    const value = (source as Record<string | symbol, unknown>)[name];
    return typeof name === 'string' ? adapt(value, name) : value;
  };
  // The target is a blank, because a Proxy may not differ from a frozen target.
  return new Proxy({} as Source, {
    get: (_blank, name) => get(name),
    has: (_blank, name) => name in source || extraNames.includes(name as string),
    ownKeys: () => [...new Set([...Reflect.ownKeys(source), ...extraNames])],
    getPrototypeOf: () => Object.getPrototypeOf(source),
    getOwnPropertyDescriptor(_blank, name) {
      const own = extraNames.includes(name as string)
        ? { enumerable: true }
        : Object.getOwnPropertyDescriptor(source, name);
      return own && { get: () => get(name), enumerable: own.enumerable, configurable: true };
    },
  });
}
