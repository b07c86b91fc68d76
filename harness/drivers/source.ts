/**
 * An expression that calls `fn` in another realm, and gives its result as JSON text.
 * `__name` is a helper that tsx puts into the functions it compiles.
 */
export function callSource(fn: string | ((...args: never[]) => unknown), args: unknown[]): string {
  const argList = args.map((arg) => JSON.stringify(arg) ?? 'undefined').join();
  return `(async (__name) => JSON.stringify({ value: await (${fn})(${argList}) }))((named) => named)`;
}

export const readResult = <T>(json: string): Awaited<T> => JSON.parse(json).value;
