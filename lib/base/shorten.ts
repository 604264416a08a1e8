/** The most characters of a client's text that a message quotes. */
const LONGEST_QUOTE = 100;

/** Text cut to `most` UTF-16 units, with an ellipsis and never half a character at its end. */
export function shorten(text: string, most = LONGEST_QUOTE): string {
  if (text.length <= most) return text;
  const end = Math.max(0, most - 1);
  return `${text.slice(0, (text.charCodeAt(end - 1) & 0xfc00) === 0xd800 ? end - 1 : end)}…`;
}
