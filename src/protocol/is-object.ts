/** True for lists and class instances too, unlike `isRecord`. */
export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;
