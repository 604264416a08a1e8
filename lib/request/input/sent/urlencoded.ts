import { isRecord, type Fields } from '../../../base/values.js';
import { decode, isUtf8Label, sentText, type Octets, type Pair, type SentText } from './text.js';

// Not `URLSearchParams`, which knows only UTF-8 and does not tell when it replaces bytes.

export const URLENCODED = /^\s*application\/x-www-form-urlencoded/i;

const NAME_WITH_BRACKETS = /(?<=^|&)(?=[^&=]*?(?:\[|%5b))[^&=]+/gi;

/** A `%` that starts no escape of UTF-8, once the valid escapes of several bytes are gone. */
const BROKEN_ESCAPE = /%(?![0-7][\da-f])/i;
const ESCAPED_CHARACTER =
  /%(?:c[2-9a-f]|d[\da-f]|(?:e0%[ab]|ed%[89]|e[1-9a-cef]%[89ab]|(?:f0%[9ab]|f4%8|f[1-3]%[89ab])[\da-f]%[89ab])[\da-f])%[89ab][\da-f]/gi;

/** Asked before `decodeURIComponent`, since a form can have a broken escape in every field, and exceptions are slow. */
function isEscapedUtf8(text: string): boolean {
  return !BROKEN_ESCAPE.test(text) || !BROKEN_ESCAPE.test(text.replace(ESCAPED_CHARACTER, '-'));
}

export function unescaped(text: string): string | undefined {
  if (!text.includes('%')) return text;
  return isEscapedUtf8(text) ? decodeURIComponent(text) : undefined;
}

export function isWellFormed(encoded: Octets, charset?: string): boolean {
  return isUtf8Label(charset) && !/[^ -~]/.test(encoded) && isEscapedUtf8(encoded);
}

/** Whether a parser can have lost nothing: the text is escaped UTF-8, and it has not nested or numbered any of it. */
export function isIntact(parsed: Fields, encoded: Octets, charset?: string): boolean {
  if (!isWellFormed(encoded, charset)) return false;
  const names = encoded.match(NAME_WITH_BRACKETS);
  if (names) return names.every((name) => Object.hasOwn(parsed, textOf(name, charset).text));
  // One parser makes an object of a name that is repeated very often.
  for (const key in parsed) if (isRecord(parsed[key])) return false;
  return true;
}

function textOf(encoded: Octets, charset: string | undefined): SentText {
  if (!/[^ -$&-*,-~]/.test(encoded)) return { text: encoded };
  const written = encoded.replaceAll('+', ' ');
  if (!/[^ -~]|%[\da-f]{2}/i.test(written)) return { text: written };
  if (isWellFormed(written, charset)) return { text: decodeURIComponent(written) };
  const octets = written.replace(/%[\da-f]{2}/gi, (escape) =>
    String.fromCharCode(parseInt(escape.slice(1), 16)),
  );
  // No encoder leaves a zero unescaped. UTF-16 has one beside each letter, and is valid UTF-8 all the same.
  return sentText(written, octets, written.includes('\0') ? undefined : decode(octets, charset));
}

/** The fields of a query string or a form, in the order in which they were sent. */
export function pairsOf(encoded: Octets, charset?: string): Pair[] {
  const pairs: Pair[] = [];
  for (const field of encoded.split('&')) {
    if (field === '') continue;
    const at = field.includes('=') ? field.indexOf('=') : field.length;
    pairs.push({ name: textOf(field.slice(0, at), charset), value: textOf(field.slice(at + 1), charset) });
  }
  if (!encoded.startsWith('\xef\xbb\xbf')) return pairs;
  // An editor's byte order mark is no part of the first name, though Fastify's parser takes it for one.
  const [{ name, value }] = pairs;
  return pairs.with(0, { name: { ...name, text: name.text.replace(/^\ufeff/, '') }, value });
}
