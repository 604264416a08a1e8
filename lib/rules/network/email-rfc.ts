import { asciiHostName } from './host-name.js';

// RFC 5322 and 6531 as Laravel reads them, which no JavaScript library does. Each pattern searches for a
// fault, so nothing backtracks.
export const LONGEST_EMAIL = 254;
export const LONGEST_LOCAL_PART = 64;
const LONGEST_DOMAIN = 253;
const LONGEST_LABEL = 63;

const CONTROL_OR_SYMBOL = /(?![\t -~])[\p{C}\p{S}]/u;
const BAD_ATOMS = /[()<>[\]:;@,"]|^\.|\.\.|\.$|^$|(?:\\|(?<!\\)[ \t])[a-zA-Z\d\P{ASCII}]/u;
const BAD_QUOTED_TEXT = /(?<!\\)["\t]|\\$/;
const BAD_LABEL = /[^a-zA-Z\d\P{ASCII}-]|-$|^$/u;
const LITERAL = /^\[[^[\]\\]*\]$/;
const NON_ASCII = /\P{ASCII}/u;
const DISCOURAGED = /["([\t]|(?<!\\) /;

function byteLength(text: string): number {
  return NON_ASCII.test(text) ? new TextEncoder().encode(text).length : text.length;
}

/** The text outside parentheses, which nest. Unbalanced ones are left in, to be refused. */
function withoutComments(text: string): string {
  if (!text.includes('(')) return text;
  let kept = '';
  let depth = 0;
  for (const char of text) {
    if (char === '(') depth++;
    else if (depth === 0) kept += char;
    else if (char === ')') depth--;
  }
  return depth === 0 ? kept : text;
}

function isLocalPart(local: string): boolean {
  const quote = local.indexOf('"');
  if (quote < 0 || !local.endsWith('"')) return !BAD_ATOMS.test(withoutComments(local));
  if (quote === local.length - 1 || BAD_QUOTED_TEXT.test(local.slice(quote + 1, -1))) return false;
  return quote === 0 || (local[quote - 1] === '.' && !BAD_ATOMS.test(local.slice(0, quote - 1)));
}

function isLabel(label: string): boolean {
  if (BAD_LABEL.test(label) || label.length > LONGEST_LABEL) return false;
  return !NON_ASCII.test(label) || asciiHostName(label) !== undefined;
}

function isDomain(domain: string): boolean {
  if (byteLength(domain) > LONGEST_DOMAIN) return false;
  if (domain.startsWith('[')) return LITERAL.test(domain);
  // A comment may not stand in the last label.
  if (domain.startsWith('-') || domain.lastIndexOf(')') > domain.lastIndexOf('.')) return false;
  return withoutComments(domain).split('.').every(isLabel);
}

export function isRfcEmail(text: string): boolean {
  const at = text.lastIndexOf('@');
  return (
    at > 0 && !CONTROL_OR_SYMBOL.test(text) && isDomain(text.slice(at + 1)) && isLocalPart(text.slice(0, at))
  );
}

/** Without what the RFCs allow but advise against: quotes, comments, spaces, literals, a bare host, great length. */
export function isStrictEmail(text: string): boolean {
  const at = text.lastIndexOf('@');
  return (
    text.includes('.', at) &&
    !DISCOURAGED.test(text) &&
    isRfcEmail(text) &&
    byteLength(text) <= LONGEST_EMAIL &&
    byteLength(text.slice(0, at)) <= LONGEST_LOCAL_PART
  );
}
