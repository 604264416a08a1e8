import { isStrictEmail, LONGEST_EMAIL } from './email-rfc.js';
import { INNER_PUNCTUATION } from './host-name.js';

// Up to this length neither the local part nor a label can be too long.
const SHORT = 64;
const COMMON = /^[\w+-]+(?:\.[\w+-]+)*@[a-zA-Z0-9]+(?:[.-][a-zA-Z0-9]+)*?\.[a-zA-Z][a-zA-Z]+$/;

// The RFCs allow any character outside ASCII, but a curly quote, a dash or a footnote's digit came with a paste.
const STRANGER = /[^!-[\]-~\p{L}\p{M}\p{Nd}\p{Nl}]|\p{Default_Ignorable_Code_Point}/u;
const WITHIN_A_WORD = new RegExp(`(?<=[\\p{L}\\p{M}])[${INNER_PUNCTUATION}](?=\\p{L})`, 'gu');

/** A label that starts with a hyphen, or the full-width letters and digits that an input method leaves. */
const BAD_DOMAIN = /\.-|[\uff01-\uff5e]/;
const TOP_LEVEL = /^(?:\p{L}[\p{L}\p{M}]+|xn--[a-z\d-]+)$/iu;

/** True for most real addresses, and only for ones that `isReachableEmail` takes. */
export function isCommonEmail(text: string): boolean {
  return text.length <= SHORT && COMMON.test(text);
}

/** The strict grammar, with a top-level domain of letters and nothing that is punctuation in its own script. */
export function isReachableEmail(text: string): boolean {
  if (text.length > LONGEST_EMAIL || !isStrictEmail(text)) return false;
  const domain = text.slice(text.lastIndexOf('@') + 1);
  return (
    !STRANGER.test(text.replace(WITHIN_A_WORD, '')) &&
    !BAD_DOMAIN.test(domain) &&
    TOP_LEVEL.test(domain.slice(domain.lastIndexOf('.') + 1))
  );
}

export function isEverydayEmail(text: string): boolean {
  return isCommonEmail(text) || (text.includes('.') && text.includes('@') && isReachableEmail(text));
}
