import { isRecord, type Fields } from '../../base/values.js';
import { nestBrackets, nestForm } from './brackets.js';
import type { Faults } from './faults.js';
import { restore, type Restored } from './sent/restore.js';
import type { Octets } from './sent/text.js';
import { isIntact, pairsOf } from './sent/urlencoded.js';

/** A request's query, with its brackets nested. */
export interface Query extends Faults {
  readonly value: Fields;
}

/** Both of Express's parsers drop what comes after this many fields, without a word. */
const PARSER_LIMIT = 1000;

function queryStringOf({ url }: { readonly url?: string }): Octets {
  const at = typeof url === 'string' ? url.indexOf('?') : -1;
  const text = at < 0 ? '' : (url as string).slice(at + 1);
  return /[^\0-\xff]/.test(text) ? Buffer.from(text).toString('latin1') : text;
}

/** On Express 5, `query` is a getter that parses the URL. So the app's own parser can be shown the rest of it. */
function readInTurns(request: object, fields: readonly string[]): Restored[] | undefined {
  if (Object.hasOwn(request, 'query')) return undefined;
  const turns: Restored[] = [];
  for (let at = 0; at < fields.length; at += PARSER_LIMIT) {
    const text = fields.slice(at, at + PARSER_LIMIT).join('&');
    const { query } = Object.create(request, { url: { value: `/?${text}` } }) as { query?: unknown };
    turns.push(restore(isRecord(query) ? query : {}, pairsOf(text)));
  }
  return turns.every(({ isWhole }) => isWhole) ? turns : undefined;
}

function queryOf(parts: readonly Restored[]): Query {
  return {
    value: nestForm(parts.flatMap(({ entries }) => entries)),
    isGarbled: parts.some(({ isGarbled }) => isGarbled),
  };
}

/** The same query for every adapter and parser. `parsed` is what `request.query` holds. */
export function readQuery(request: { readonly url?: string }, parsed: unknown): Query {
  if (!isRecord(parsed)) return { value: {} };
  const text = queryStringOf(request);
  if (text === '') return { value: nestBrackets(parsed) };
  if (text.length < PARSER_LIMIT && isIntact(parsed, text)) return { value: nestBrackets(parsed) };
  const whole = restore(parsed, pairsOf(text));
  const fields = text.split('&');
  if (!whole.isShort || fields.length <= PARSER_LIMIT) return queryOf([whole]);
  const turns = readInTurns(request, fields);
  return turns ? queryOf(turns) : { ...queryOf([whole]), pastLimit: PARSER_LIMIT };
}
