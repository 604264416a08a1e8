const LONGEST_NAME = 253;
const NOT_IN_A_NAME = /[^\w.\P{ASCII}-]/u;
const LABEL = /^[\w-]{1,63}$/;

/** The punctuation that IDNA allows inside a word: Catalan's and Japanese's middle dots, and Greek, Hebrew and Tibetan marks. */
export const INNER_PUNCTUATION = '\\u00b7\\u30fb\\u0375\\u05f3\\u05f4\\u0f0b';

/** What a handler's `new URL()` makes of the text. `URL.canParse` misjudges accented hosts in Node 20. */
export function parseUrl(text: string): URL | undefined {
  try {
    return new URL(text);
  } catch {
    return undefined;
  }
}

/** A host as DNS spells it: in lower case and Punycode, with no final dot. An IP address is no name. */
export function asciiHostName(host: string): string | undefined {
  if (host.length > LONGEST_NAME + 1 || NOT_IN_A_NAME.test(host)) return undefined;
  const name = parseUrl(`http://${host}`)?.hostname.replace(/\.$/, '') ?? '';
  const valid = name.length <= LONGEST_NAME && name.split('.').every((label) => LABEL.test(label));
  return valid && /[^\d.]/.test(name) ? name : undefined;
}
