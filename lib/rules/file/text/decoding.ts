/** Control characters that text has only by accident. A Ctrl-Z may end an old file, and logs have escapes. */
// eslint-disable-next-line no-control-regex
const CONTROLS = /[\x01-\x06\x0e-\x19\x1c-\x1f]|\x1a(?!\s*$)/g;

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

/** Some exports fill their last block with zeros. */
function withoutPadding(text: string): string {
  let end = text.length;
  while (text[end - 1] === '\0') end--;
  return text.slice(0, end);
}

/**
 * The head of a file as text, without its byte order mark, or `undefined` if it is binary. A file with no
 * signature may have padding and a stray control character, as a cell that was pasted from a PDF leaves one.
 */
export function decodeText(head: Uint8Array, whole: boolean, isSigned: boolean): string | undefined {
  const wide = wideEncodingOf(head);
  // What is not UTF-8 may be a legacy code page, as Excel's plain CSV is. They all share ASCII.
  const decoded = wide
    ? decode(head, wide, whole)
    : (decode(head, 'utf-8', whole) ?? decode(head, 'latin1', whole));
  const text = decoded && whole && !isSigned ? withoutPadding(decoded) : decoded;
  if (text === undefined || text.includes('\0') || (text === '' && decoded !== '')) return undefined;
  const allowed = isSigned ? 0 : Math.min(Math.floor(text.length / 16), Math.ceil(text.length / 100));
  return (text.match(CONTROLS)?.length ?? 0) > allowed ? undefined : text;
}
