import { bindingOf } from '../callers';
import { clientKey } from '../finding-list';
import { describeEdit } from '../notes/altered-results';
import type { FindingRule, FindingTools, Watcher } from '../rule';

function watch({ report }: FindingTools): Watcher {
  return {
    onResult(result) {
      const { run, event } = result;
      // Solid's binding does this itself, and there is nothing for the app to mend.
      if (!event.changedInPlace || !event.sync || bindingOf(run) === 'solid') return;
      const { client, label } = run.operation;
      const message = [
        `The cached result of ${label} was changed in place`,
        ...describeEdit(result),
        '. Every later reader gets the changed data.',
      ];
      report(`${clientKey(client)} ${label}`, message, [run]);
    },
  };
}

export const changedInPlace: FindingRule = {
  type: 'changed-in-place',
  title: 'Cached result was changed in place',
  fix: 'Copy data before you change it. sort, reverse, push and assignments change the object that the cache holds.',
  example: 'const sorted = [...data.todos].sort((a, b) => a.text.localeCompare(b.text));',
  watch,
};
