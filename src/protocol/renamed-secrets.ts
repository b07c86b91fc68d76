import { meaningOf } from './credential-names';
import { type CredentialRules, rulesFrom } from './credentials';
import type { Path } from './mask';

/** The path of an operation's variables, as it is in a request too. */
export const VARIABLES: Path = ['variables'];

/** A string or a comment, which is passed over; a name and what it is given; a variable; a bracket. */
const PARTS = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|#.*|(?<![$\w])(\w+)\s*:\s*(\$?\w+|[[{])|\$\w+(?:\s*:)?|[[\]{}]/g;
const MAX_PATH = 20;

interface Renames {
  /** The fields behind each alias. */
  aliases: Map<string, string[]>;
  /** The arguments and input fields that take each variable. */
  uses: Map<string, Path[]>;
}

/** It reads no grammar, so a document that was cut, or has a newer syntax, gives its names too. */
function renamesIn(document: string, matters: (name: string) => boolean): Renames {
  const renames: Renames = { aliases: new Map(), uses: new Map() };
  const open: string[] = [];
  for (const [whole, name = '', given = whole] of document.matchAll(PARTS)) {
    if (given === '[' || given === '{') open.push(name);
    else if (given === ']' || given === '}') open.pop();
    else if (/^\$\w+$/.test(given)) {
      const path = [...open.slice(-MAX_PATH), name].filter(Boolean);
      const variable = given.slice(1);
      if (path.some(matters))
        renames.uses.set(variable, [...(renames.uses.get(variable) ?? []), path].slice(-MAX_PATH));
    } else if (name && matters(given))
      renames.aliases.set(name, [...new Set(renames.aliases.get(name)).add(given)].slice(-MAX_PATH));
  }
  return renames;
}

/** The rules for one document, in which `key: token` and `password: $p` pass a secret on under another name. */
export function rulesForDocument(rules: CredentialRules, document: string): CredentialRules {
  const { aliases, uses } = renamesIn(document, (name) => rules(name) || meaningOf(name).kind === 'handle');
  if (!aliases.size && !uses.size) return rules;

  const otherPaths = (path: Path): Path[] => {
    const start = path.indexOf('variables');
    const taken = (start >= 0 && uses.get(path[start + 1] ?? '')) || [];
    const paths: Path[] = taken.map((use) => [...use, ...path.slice(start + 2)]);
    for (const [index, name] of path.entries())
      for (const field of aliases.get(name) ?? []) paths.push(path.map((step, at) => (at === index ? field : step)));
    return paths;
  };

  return rulesFrom(
    (path, value) =>
      otherPaths(path).reduce((verdict, other) => verdict ?? rules.judge(other, value), rules.judge(path, value)),
    rules.scan,
  );
}
