/** The part of Graphcache's API that is used here. Declared, so that the package does not depend on it. */
export interface Cache {
  keyOfEntity(entity: unknown): string | null;
  keyOfField(field: string, args?: object | null): string;
  inspectFields(entity: string): FieldInfo[];
  resolve(entity: string, field: string): unknown;
  /** These two are not public. Everything but the case that each is there for works without them. */
  logger?: Logger;
  data?: { hydrating?: boolean };
}

export interface FieldInfo {
  /** The name with its arguments, as Graphcache stores it: `todos({"page":1})`. */
  fieldKey: string;
  fieldName: string;
  arguments: object | null;
}

/** What Graphcache tells a resolver or an updater about its place. It reuses the object, so read it at once. */
export interface Info {
  parentKey: string;
  parentFieldKey: string;
  parentTypeName: string;
  fieldName: string;
}

export type AppFunction = (...args: unknown[]) => unknown;
export type ByName<Value> = Record<string, Value | undefined>;
export type Logger = (severity: 'debug' | 'warn' | 'error', message: string) => void;

export interface GraphcacheOptions {
  keys?: ByName<AppFunction>;
  globalIDs?: boolean | string[];
  resolvers?: ByName<ByName<AppFunction>>;
  updates?: ByName<ByName<AppFunction>>;
  optimistic?: ByName<AppFunction>;
  directives?: ByName<AppFunction>;
  schema?: { __schema?: ByName<{ name?: string } | null> };
  storage?: object;
  logger?: Logger;
}
