import { isUtf8 } from 'node:buffer';

/** Bytes as a string with one character for each, which can be split and searched before its charset is known. */
export type Octets = string;

/** What a decoder puts in place of bytes that it cannot read. */
export const LOST = '\ufffd';

/** A name or a value as the client sent it. */
export interface SentText {
  readonly text: string;
  /** What one parser or another makes of it instead. */
  readonly misreadings: readonly (string | undefined)[];
  /** Whether its bytes are not valid in its charset. The text then has a replacement character. */
  readonly isGarbled?: boolean;
  /** Its bytes, where they are not UTF-8. They are also what a parser that expects Latin-1 makes of it. */
  readonly foreign?: Octets;
}

/** One field of a query or a form. */
export interface Pair {
  readonly name: SentText;
  readonly value: SentText;
}

const NONE: readonly string[] = [];

export function plainText(text: string): SentText {
  return { text, misreadings: NONE };
}

export function charsetOf(contentType: string): string | undefined {
  return /;\s*charset\s*=\s*"?([^";\s]+)/i.exec(contentType)?.[1].toLowerCase();
}

export function isUtf8Label(charset: string | undefined): boolean {
  return charset === undefined || charset === 'utf-8' || charset === 'utf8';
}

export function asUtf8(octets: Octets): string {
  return Buffer.from(octets, 'latin1').toString();
}

/** The text, or `undefined` if the bytes are not valid in the charset. */
export function decode(octets: Octets, charset: string | undefined): string | undefined {
  const bytes = Buffer.from(octets, 'latin1');
  if (isUtf8Label(charset)) return isUtf8(bytes) ? bytes.toString() : undefined;
  try {
    const decoder = new TextDecoder(charset, { fatal: true });
    // In one call, some versions of Node take Windows-1252 for Latin-1, and the euro sign for a control character.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch (error) {
    const isUnknownCharset = error instanceof RangeError;
    return isUnknownCharset && !/[^\t-~]/.test(octets) ? octets : undefined;
  }
}

/** Text that was read as Latin-1, as UTF-8 if its bytes are that. By chance they next to never are. */
export function preferUtf8(text: string): string {
  return (/[\xc2-\xf4]/.test(text) && !/[^\0-\xff]/.test(text) && decode(text, 'utf-8')) || text;
}

/** `text` is what `decode` gave. Parsers that ignore the charset read the bytes as UTF-8 or as Latin-1. */
export function sentText(
  octets: Octets,
  text: string | undefined,
  ...misreadings: SentText['misreadings']
): SentText {
  const lossy = asUtf8(octets);
  const foreign = text === lossy ? undefined : octets;
  if (text !== undefined) return { text, misreadings: [lossy, octets, ...misreadings], foreign };
  return {
    text: lossy.includes(LOST) ? lossy : LOST,
    misreadings: [lossy, ...misreadings],
    isGarbled: true,
    foreign,
  };
}
