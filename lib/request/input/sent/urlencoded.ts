import { isUtf8 } from 'node:buffer';
import { isRecord, type Fields } from '../../../base/values.js';
import {
  asUtf8,
  decode,
  isUtf8Label,
  LOST,
  plainText,
  sentText,
  type Octets,
  type Pair,
  type SentText,
} from './text.js';

// Not `URLSearchParams`, which knows only UTF-8 and does not tell when it replaces bytes.

export const URLENCODED = /^\s*application\/x-www-form-urlencoded/i;

const BYTE_ORDER_MARK = /^\xef\xbb\xbf/;

function unescapeBytes(text: Octets): Octets {
  return text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

/** It asks first, since a form can have a broken escape in every field, and exceptions are slow. */
function unescaped(text: string): string | undefined {
  if (!text.includes('%')) return text;
  if (/%(?![\da-f]{2})/i.test(text)) return undefined;
  const escapes = text.match(/(?:%[89a-f][\da-f])+/gi) ?? [];
  const isValid = escapes.every((run) => isUtf8(Buffer.from(run.replaceAll('%', ''), 'hex')));
  return isValid ? decodeURIComponent(text) : undefined;
}

export function isWellFormed(encoded: Octets, charset?: string): boolean {
  return isUtf8Label(charset) && !/[^ -~]/.test(encoded) && unescaped(encoded) !== undefined;
}

/** Whether a parser can have lost nothing: the text is escaped UTF-8, and it has not nested or numbered any of it. */
export function isIntact(parsed: Fields, encoded: Octets, charset?: string): boolean {
  let keepsBrackets = false;
  for (const key in parsed) {
    if (isRecord(parsed[key])) return false;
    keepsBrackets ||= key.endsWith(']') && key.indexOf('[') > 0;
  }
  return (keepsBrackets || !/\[|%5b/i.test(encoded)) && isWellFormed(encoded, charset);
}

function textOf(encoded: Octets, charset: string | undefined): SentText {
  const spaced = encoded.replaceAll('+', ' ');
  const isAscii = !/[^ -~]/.test(spaced) && (isUtf8Label(charset) || !spaced.includes('%'));
  const plain = isAscii ? unescaped(spaced) : undefined;
  if (plain !== undefined) return plainText(plain);
  const octets = unescapeBytes(spaced);
  // A parser gives up on all of a text's escapes when one is broken. A URL's own bytes reach it as Latin-1.
  const misreadings = [asUtf8(spaced), spaced].flatMap((each) => [each, unescaped(each) ?? each]);
  // No encoder leaves a zero unescaped. UTF-16 has one beside each letter, and is valid UTF-8 all the same.
  if (encoded.includes('\0')) return { text: LOST, misreadings, isGarbled: true };
  return sentText(octets, decode(octets, charset), ...misreadings);
}

/** The fields of a query string or a form, in the order in which they were sent. */
export function pairsOf(encoded: Octets, charset?: string): Pair[] {
  const pairs: Pair[] = [];
  for (const field of encoded.split('&')) {
    if (field === '') continue;
    const at = field.includes('=') ? field.indexOf('=') : field.length;
    pairs.push({ name: textOf(field.slice(0, at), charset), value: textOf(field.slice(at + 1), charset) });
  }
  if (pairs.length === 0 || !BYTE_ORDER_MARK.test(encoded)) return pairs;
  // An editor's mark is no part of the first name, though Fastify's parser takes it for one.
  const [{ name, value }] = pairs;
  const text = name.text.replace(/^\ufeff/, '');
  return pairs.with(0, { name: { ...name, text, misreadings: [name.text, ...name.misreadings] }, value });
}
