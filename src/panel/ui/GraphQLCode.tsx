import { type ReactNode, useMemo } from 'react';

const MAX_HIGHLIGHTED_CHARS = 100_000;

/** One group for each class below. It colours text that does not parse, too. */
const TOKENS = new RegExp(
  [
    /(#.*)/,
    /("""[\s\S]*?"""|"[^"\\\n]*(?:\\.[^"\\\n]*)*")/,
    /(^(?:query|mutation|subscription|fragment)\b|(?<=(?:\.\.\.|^fragment \w+) ?)on\b|@\w+)/,
    /(\$\w+|-?\b\d[\d.e+-]*|\b(?:true|false|null)\b)/,
    /(\b\w+(?=:))/,
  ]
    .map((pattern) => pattern.source)
    .join('|'),
  'gm',
);
const CLASSES = ['token-quiet', 'token-string', 'token-keyword', 'token-number', 'token-key'];

function highlight(text: string): ReactNode[] {
  const parts: ReactNode[] = [];
  let end = 0;
  for (const match of text.slice(0, MAX_HIGHLIGHTED_CHARS).matchAll(TOKENS)) {
    parts.push(
      text.slice(end, match.index),
      <span key={match.index} className={CLASSES[match.slice(1).findIndex(Boolean)]}>
        {match[0]}
      </span>,
    );
    end = match.index + match[0].length;
  }
  return [...parts, text.slice(end)];
}

export function GraphQLCode({ text }: { text: string }): ReactNode {
  return <pre className="graphql-code">{useMemo(() => highlight(text), [text])}</pre>;
}
