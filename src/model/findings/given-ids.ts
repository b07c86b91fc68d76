import { decodeValue } from '../../protocol/decode-value';
import type { Run } from '../types';
import { forEachObject } from '../values';

const ID_NAME = /^(_?ids?|\w+(Ids?|IDs?|_ids?))$/;

/** The ids that a mutation was given, in its variables or in its text, each with the name that it stood under. */
export function idsGivenTo({ info }: Run): [name: string, id: string][] {
  const given: [string, string][] = [];
  forEachObject(decodeValue(info.variables), (object) => {
    for (const [name, value] of Object.entries(object))
      if (ID_NAME.test(name)) for (const id of [value].flat()) given.push([name, String(id)]);
  });
  for (const [, name = '', text, number] of info.document.matchAll(/\b(\w{1,100})\s*:\s*(?:"([^"\n]{1,200})"|(\d+))/g))
    if (ID_NAME.test(name)) given.push([name, text ?? number ?? '']);
  return given;
}

/** The types under which a result holds an entity with one of these ids. */
export function typesWithIds(data: string | undefined, ids: readonly string[]): string[] {
  const types = new Set<string>();
  if (ids.some((id) => data?.includes(id)))
    forEachObject(decodeValue(data), ({ __typename, id, _id }) => {
      if (typeof __typename === 'string' && ids.includes(String(id ?? _id))) types.add(__typename);
    });
  return [...types];
}
