import { join, raw, sql, type Sql } from '../statement.js';

/** A word, a quoted name, a literal or a sign. A `?` carries its parameter. */
interface Word {
  readonly text: string;
  readonly parameter?: unknown;
}

/** A list stands for what is in parentheses. */
export type SqlToken = Word | SqlToken[];

const TOKEN =
  /--.*|\/\*[^]*?\*\/|x?(?:'[^']*')+|(?:"[^"]*")+|(?:`[^`]*`)+|\[[^\]]*\]|\d[\d.]*(?:e[+-]?\d+)?(?![\p{L}_])|[\p{L}\p{N}_$]+|->>?|[<>!=|]+|\S/giu;

/** Enough of a reading of SQL to find names and lists in a statement that the database has accepted. */
export function tokenize(statement: string, parameters: readonly unknown[] = []): SqlToken[] {
  const open: SqlToken[][] = [[]];
  let next = 0;
  for (const [text] of statement.matchAll(TOKEN)) {
    const list = open[open.length - 1];
    if (text.startsWith('--') || text.startsWith('/*')) continue;
    if (text === '(') list.push(open[open.push([]) - 1]);
    else if (text === ')' && open.length > 1) open.pop();
    else list.push(text === '?' ? { text, parameter: parameters[next++] } : { text });
  }
  return open[0];
}

/** The SQL of some tokens, with their parameters. */
export function render(tokens: readonly SqlToken[]): Sql {
  const pieces = tokens.map((token) => {
    if (Array.isArray(token)) return sql`(${render(token)})`;
    return token.text === '?' ? sql`${token.parameter}` : raw(token.text);
  });
  return join(pieces, ' ');
}

/** A word's text, without its quotes. */
export function nameOf(token: SqlToken | undefined): string | undefined {
  if (token === undefined || Array.isArray(token)) return undefined;
  const [quote] = token.text;
  return '"`['.includes(quote) ? token.text.slice(1, -1).replaceAll(quote + quote, quote) : token.text;
}

export function isKeyword(token: SqlToken | undefined, ...keywords: string[]): boolean {
  return token !== undefined && !Array.isArray(token) && keywords.includes(token.text.toUpperCase());
}

/** The tokens after one keyword, up to the first of some others. */
export function clause(tokens: readonly SqlToken[], start: string, ...ends: string[]): SqlToken[] {
  const from = tokens.findIndex((token) => isKeyword(token, start)) + 1;
  const to = tokens.findIndex((token, at) => at >= from && isKeyword(token, ';', ...ends));
  return from === 0 ? [] : tokens.slice(from, to < 0 ? undefined : to);
}

export function splitAtCommas(tokens: readonly SqlToken[]): SqlToken[][] {
  const parts: SqlToken[][] = [[]];
  for (const token of tokens) {
    if (isKeyword(token, ',')) parts.push([]);
    else parts[parts.length - 1].push(token);
  }
  return parts;
}

/** The items in the first parentheses. */
export function itemsOf(tokens: readonly SqlToken[]): SqlToken[][] {
  return splitAtCommas(tokens.find(Array.isArray) ?? []);
}

/** The first name of each of them. */
export function listedNames(tokens: readonly SqlToken[]): string[] {
  return itemsOf(tokens).map(([first]) => nameOf(first) ?? '');
}

/** The names in an expression, but for those of functions and types. */
export function namesIn(expression: string): string[] {
  const visit = (tokens: readonly SqlToken[]): string[] =>
    tokens.flatMap((token, at) => {
      if (Array.isArray(token)) return visit(token);
      const isOther = Array.isArray(tokens[at + 1]) || isKeyword(tokens[at - 1], ':');
      return isOther ? [] : [nameOf(token) ?? ''];
    });
  return visit(tokenize(expression));
}
