/** One rule of a pipe string. `argument` is all that follows the first colon. */
export interface Token {
  readonly name: string;
  readonly argument: string | undefined;
}

const PATTERN_RULE = /^\s*(?:not[_-]?)?regex\s*:/i;

function toToken(text: string): Token {
  const colon = text.indexOf(':');
  if (colon === -1) return { name: text, argument: undefined };
  return { name: text.slice(0, colon), argument: text.slice(colon + 1) };
}

/** Splits `required|max:5` into its rules. A pattern that starts an array's element keeps its `|`. */
export function splitPipes(text: string, inArray: boolean): Token[] {
  if (inArray && PATTERN_RULE.test(text)) return [toToken(text)];
  const tokens: Token[] = [];
  for (let start = 0; start < text.length;) {
    const pipe = text.indexOf('|', start);
    const end = pipe === -1 ? text.length : pipe;
    const piece = text.slice(start, end);
    if (piece.trim() !== '') tokens.push(toToken(piece));
    start = end + 1;
  }
  return tokens;
}
