import { js } from '../../base/code.js';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { builtIn } from '../../definition/rule.js';
import { INNER_PUNCTUATION, parseUrl } from './host-name.js';
import { KNOWN_SCHEMES } from './url-schemes.js';

// `URL` alone takes too much: it repairs spaces, backslashes and missing slashes, and the text comes out unrepaired.
// So the text is cut at its delimiters, and each piece is searched for a fault, in which nothing backtracks.
const SCHEME = /^[a-z][a-z\d+.-]*$/;
const PIECES = /^([^:]*):\/\/([^/?#]*)([^?#]*)/;
const PORT = /:\d+$/;
const BAD_ESCAPE = /%(?![\da-f]{2})/i;
const BAD_CREDENTIALS = /[^\p{L}\p{M}\p{N}_.~!$&'()*+,;=%:-]|^:?$/u;

const IN_A_LABEL = String.raw`\p{L}\p{N}\p{M}${INNER_PUNCTUATION}\p{Join_Control}_-`;
const BAD_SUBDOMAINS = new RegExp(String.raw`[^.\p{S}${IN_A_LABEL}]|^\.|\.\.`, 'u');
const BAD_LAST_LABEL = new RegExp(`[^${IN_A_LABEL}]|^$|[${INNER_PUNCTUATION}]$`, 'u');
/** Twice what DNS allows. Turning a host into Punycode takes quadratic time. */
const LONGEST_HOST = 512;

/** What no address bar shows as it is: spaces, controls, and invisible characters other than those of words and emoji. */
const NEVER_SHOWN = /["<>\p{Z}\p{Cc}\p{Cs}]|(?![\p{Join_Control}\u{e0020}-\u{e007f}])\p{Cf}/u;
/** A browser escapes these in a path too, or turns them into slashes. */
const BAD_PATH = /[\\`{}]/;

// Punycode and ports of five digits are left to the parser.
const COMMON_LABEL = String.raw`[a-zA-Z\d]+(?:-[a-zA-Z\d]+)*`;
const COMMON_HOST = String.raw`(?:${COMMON_LABEL}\.)+[a-zA-Z]+(?::\d{1,4})?`;
const COMMON_RUN = String.raw`[\w.~!$&'()*+,;=:@/?-]*`;
const COMMON_PATH = String.raw`${COMMON_RUN}(?:%[\da-fA-F]{2}${COMMON_RUN})*`;
/** Most links that are in ASCII. It is tried only on short text, and takes nothing that `schemeOf` refuses. */
const COMMON = new RegExp(`^https?://${COMMON_HOST}(?:[/?]${COMMON_PATH})?(?:#${COMMON_PATH})?$`);
const SHORT = 512;

function isHost(host: string): boolean {
  if (host.length > LONGEST_HOST) return false;
  // What stands in brackets is left to the parser.
  if (host.startsWith('[')) return host.endsWith(']');
  const name = host.endsWith('.') ? host.slice(0, -1) : host;
  const start = name.lastIndexOf('.') + 1;
  if (start > 0 && name.endsWith('-')) return false;
  return !BAD_SUBDOMAINS.test(name.slice(0, start)) && !BAD_LAST_LABEL.test(name.slice(start));
}

function isAuthority(authority: string): boolean {
  const at = authority.indexOf('@');
  if (at >= 0) {
    const credentials = authority.slice(0, at);
    if (BAD_CREDENTIALS.test(credentials) || credentials.indexOf(':') !== credentials.lastIndexOf(':'))
      return false;
  }
  return isHost(authority.slice(at + 1).replace(PORT, ''));
}

/** The scheme of a well-formed URL, in lower case. */
function schemeOf(value: unknown): string | undefined {
  const pieces = typeof value === 'string' && PIECES.exec(value);
  if (!pieces) return undefined;
  const [, scheme, authority, path] = pieces;
  const isWellFormed =
    isAuthority(authority) &&
    !(NEVER_SHOWN.test(value) || BAD_PATH.test(path) || BAD_ESCAPE.test(value)) &&
    // Nothing after the host and the port can make the parser fail.
    parseUrl(`${scheme}://${authority}`)?.protocol === `${scheme.toLowerCase()}:`;
  return isWellFormed ? scheme.toLowerCase() : undefined;
}

function readScheme(param: string): string {
  const scheme = param.trim().toLowerCase();
  if (SCHEME.test(scheme)) return scheme;
  throw new RuleDefinitionError(`"${param}" is no URL scheme. Write the names alone, as in url:http,https.`);
}

export const url = builtIn({
  name: 'url',
  takes: ['text*'],
  gives: 'string',
  parse: (params) => (params.length > 0 ? new Set(params.map(readScheme)) : KNOWN_SCHEMES),
  passes: (value, schemes) => schemes.has(schemeOf(value) ?? ''),
  inline({ lane, value, constant }, schemes) {
    if (lane !== 'string' || !schemes.has('https')) return undefined;
    const isSecure = schemes.has('http') ? js`true` : js`${value}[4] === "s"`;
    return js`${value}.length <= ${SHORT} && ${isSecure} && ${constant(COMMON)}.test(${value})`;
  },
  variant(value, schemes) {
    if (schemeOf(value) === undefined) return undefined;
    return schemes === KNOWN_SCHEMES ? 'unknown_scheme' : 'scheme';
  },
  placeholders: (schemes) => ({
    schemes: schemes === KNOWN_SCHEMES ? '' : [...schemes].map((scheme) => `${scheme}://`).join(', '),
  }),
  message: {
    '': 'The :attribute field needs a full URL.',
    scheme: 'The :attribute field needs a URL with an allowed scheme (:schemes).',
    unknown_scheme: 'The :attribute field needs a URL with a known scheme, such as https.',
  },
  jsonSchema: () => ({ format: 'uri' }),
  doc: {
    summary:
      'A URL with `://` and a host, which `new URL()` can read. Alone it takes some 300 registered schemes, `file` and `data` among them ' +
      'but not `javascript`; for a link, name the schemes. It says nothing of where the host is.',
    example: 'url:http,https',
    passes: 'https://example.com/a?b=c',
    fails: 'ftp://example.com',
  },
});
