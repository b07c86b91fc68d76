import { parse, print, type Token, TokenKind } from 'graphql';

const isComment = (token: Token): boolean => token.kind === TokenKind.COMMENT;

function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  for (let token = parse(text).loc?.startToken.next; token; token = token.next) tokens.push(token);
  return tokens;
}

const commentsOf = (text: string): string =>
  JSON.stringify(
    tokensOf(text)
      .filter(isComment)
      .map(({ value }) => value.trimEnd())
      .sort(),
  );

/** `print` drops comments, so each is put back by the token that it stood after or above. Throws rather than lose one. */
export function prettifyDocument(text: string): string {
  const printed = print(parse(text));
  const targets = tokensOf(printed);
  const lines = printed.split('\n').map((code) => ({ above: [] as string[], code, after: '' }));
  const below: string[] = [];
  let next = 0;
  for (const token of tokensOf(text)) {
    const target = targets[next];
    // What has no match is the `query` of an anonymous query, which is not printed.
    if (!isComment(token)) next += token.kind === target?.kind && token.value === target.value ? 1 : 0;
    else {
      const comment = `#${token.value.trimEnd()}`;
      const ownLine = token.prev?.line === token.line ? lines[(targets[next - 1]?.line ?? 0) - 1] : undefined;
      if (ownLine?.after) ownLine.above.push(ownLine.after.trim());
      if (ownLine) ownLine.after = ` ${comment}`;
      else (!target || target.kind === TokenKind.EOF ? below : lines[target.line - 1]?.above)?.push(comment);
    }
  }
  const pretty = lines
    .flatMap(({ above, code, after }) => {
      const indent = code.replace(/\S.*/, '') + (code.trimStart().startsWith('}') ? '  ' : '');
      return [...above.map((comment) => indent + comment), code + after];
    })
    .concat(below)
    .join('\n');
  if (print(parse(pretty)) !== printed || commentsOf(pretty) !== commentsOf(text)) {
    throw new Error('A comment beside a block string would have been lost.');
  }
  return pretty;
}

/** Moves only white space: parsing and printing would round large numbers and drop a repeated name. */
export function prettifyJson(text: string): string {
  if (!text.trim()) return '';
  JSON.parse(text);
  let depth = 0;
  const newLine = (change: number): string => {
    depth += change;
    return `\n${'  '.repeat(depth)}`;
  };
  return text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|\{\s*\}|\[\s*\]|[{}[\],:]|\s+/g, (token) => {
    if (token === '{' || token === '[') return token + newLine(1);
    if (token === '}' || token === ']') return newLine(-1) + token;
    if (token === ',') return token + newLine(0);
    if (token === ':') return ': ';
    return token.startsWith('"') ? token : token.replace(/\s/g, '');
  });
}
