/** Control characters that no text has. A Ctrl-Z may end an old file, and logs have escapes. */
// eslint-disable-next-line no-control-regex
const BINARY = /[\0-\x06\x0e-\x19\x1c-\x1f]|\x1a(?!$)/;

/** UTF-16 shows in its byte order mark or, with none, in the zero half of Latin letters. */
export function wideEncodingOf(head: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  const [first, second] = head;
  if ((first === 0xff && second === 0xfe) || (second === 0 && head[3] === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && head[2] === 0)) return 'utf-16be';
  return undefined;
}

function decode(head: Uint8Array, encoding: string, whole: boolean): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(head, { stream: !whole });
  } catch {
    return undefined;
  }
}

/** The head of a file as text, without its byte order mark, or `undefined` if it is binary. */
export function decodeText(head: Uint8Array, whole: boolean): string | undefined {
  const wide = wideEncodingOf(head);
  // What is not UTF-8 may be a legacy code page, as Excel's plain CSV is. They all share ASCII.
  const text = wide
    ? decode(head, wide, whole)
    : (decode(head, 'utf-8', whole) ?? decode(head, 'latin1', whole));
  return text === undefined || BINARY.test(text) ? undefined : text;
}
