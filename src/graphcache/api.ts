/** The part of Graphcache's public API that is used here. Declared, so that the package does not depend on it. */
export interface Cache {
  keyOfEntity(entity: unknown): string | null;
  keyOfField(field: string, args?: object): string;
  inspectFields(entity: string): FieldInfo[];
  resolve(entity: string, field: string, args?: object): unknown;
  link(entity: unknown, ...rest: unknown[]): void;
  writeFragment(fragment: FragmentDocument, data: object, variables?: object, fragmentName?: string): void;
}

export interface FieldInfo {
  fieldKey: string;
  fieldName: string;
  arguments: object | null;
}

interface FragmentDocument {
  definitions: readonly { name?: { value: string }; typeCondition?: { name: { value: string } } }[];
}

type Callbacks = Record<string, ((...args: unknown[]) => unknown) | undefined>;

export interface GraphcacheOptions {
  keys?: Callbacks;
  globalIDs?: boolean | string[];
  resolvers?: Record<string, Callbacks | undefined>;
  updates?: Record<string, Callbacks | undefined>;
  optimistic?: Callbacks;
  directives?: Callbacks;
  storage?: object;
  logger?(severity: 'debug' | 'warn' | 'error', message: string): void;
}
