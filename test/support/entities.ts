import { EntityFold } from '../../src/model/entities/entity-fold';
import { groupEntities } from '../../src/model/entities/entity-list';
import { versionAt } from '../../src/model/entities/entity-table';
import { fieldLabel, keyLabel } from '../../src/model/entities/labels';
import { Link, NOW } from '../../src/model/entities/types';

export function finish(steps) {
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

/** The first client's entities, as the Cache tab has them, and ways to print them. */
export function entitiesOf(session, fold = new EntityFold(session)) {
  finish(fold.catchUp());
  const cache = fold.cacheOf(session.clients[0]);
  const { entities } = cache.table;
  const entity = (key) => [...entities.values()].findLast((one) => keyLabel(one.key) === key);
  const printValue = (value) => {
    if (value instanceof Link) return `→${keyLabel(entities.get(value.id).key)}`;
    return Array.isArray(value) ? `[${value.map(printValue)}]` : (JSON.stringify(value) ?? 'removed');
  };
  const printFields = ({ fields }, position) =>
    [...fields.values()]
      .filter((field) => field.name.name !== '__typename' && versionAt(field, position))
      .map((field) => `${fieldLabel(field.name)}=${printValue(versionAt(field, position).value)}`)
      .sort()
      .join(' ');

  return {
    cache,
    entity,
    print: (position = NOW, search = '') =>
      finish(groupEntities(cache, position, search))
        .flatMap((group) => group.entities)
        .map((one) => `${keyLabel(one.key)} ${printFields(one, position)}`.trim()),
    history: (key, field) =>
      entity(key)
        .fields.get(field)
        .versions.map(({ value, origin: { run, kind } }) =>
          [printValue(value), session.run(run)?.operation.label, kind !== 'result' && kind].filter(Boolean).join(' '),
        ),
    holders: (key) => cache.holders(entity(key)).map((operation) => operation.label),
  };
}
