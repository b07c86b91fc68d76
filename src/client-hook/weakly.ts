/** Holds a value without keeping it alive. Where there is no `WeakRef`, as in Hermes, it is kept alive after all. */
export const weakly = <Value extends object>(value: Value): { deref(): Value | undefined } =>
  typeof WeakRef === 'function' ? new WeakRef(value) : { deref: () => value };
