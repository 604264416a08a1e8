import { isUtf8 } from 'node:buffer';

/** Bytes as a string with one character for each, which can be split and searched before its charset is known. */
export type Octets = string;

/** What a decoder puts in place of bytes that it cannot read. */
export const LOST = '\ufffd';

/** The most that is kept of one body. It is four times what any parser takes by default. */
export const MAX_KEPT = 4 * 1024 * 1024;

/** What a kept piece costs beside its bytes, so that a body in very many pieces meets that limit too. */
export const PIECE_SIZE = 128;

/** A name or a value as the client sent it. Where all parsers read it alike, it has only its `text`. */
export interface SentText {
  readonly text: string;
  /** With its escapes, and without them. */
  readonly written?: Octets;
  readonly octets?: Octets;
  /** Whether its bytes are not valid in its charset. The text then has a replacement character. */
  readonly isGarbled?: boolean;
}

/** One field of a query or a form. */
export interface Pair {
  readonly name: SentText;
  readonly value: SentText;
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

/** A form may have thousands of texts in one charset, and a decoder is slow to make. */
const decoders = new Map<string, InstanceType<typeof TextDecoder>>();

/** The text, or `undefined` if the bytes are not valid in the charset. */
export function decode(octets: Octets, charset = 'utf-8'): string | undefined {
  const bytes = Buffer.from(octets, 'latin1');
  if (isUtf8Label(charset)) return isUtf8(bytes) ? bytes.toString() : undefined;
  try {
    const decoder = decoders.get(charset) ?? new TextDecoder(charset);
    decoders.set(charset, decoder);
    // In one call, some versions of Node take Windows-1252 for Latin-1, and the euro sign for a control character.
    const text = decoder.decode(bytes, { stream: true }) + decoder.decode();
    return text.includes(LOST) ? undefined : text;
  } catch {
    // The charset is unknown.
    return /[^\t-~]/.test(octets) ? undefined : octets;
  }
}

/** Text that was read as Latin-1, as UTF-8 if its bytes are that. By chance they next to never are. */
export function preferUtf8(text: string): string {
  return (/[\xc2-\xf4]/.test(text) && !/[^\0-\xff]/.test(text) && decode(text)) || text;
}

/** `text` is what `decode` gave. */
export function sentText(written: Octets, octets: Octets, text: string | undefined): SentText {
  if (text !== undefined) return { text, written, octets, isGarbled: false };
  const lossy = asUtf8(octets);
  return { text: lossy.includes(LOST) ? lossy : LOST, written, octets, isGarbled: true };
}
