import { js } from '../../base/code.js';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { builtIn } from '../../definition/rule.js';
import { isIpAddress } from './ip.js';
import { KNOWN_SCHEMES } from './url-schemes.js';

// By hand, as neither `URL` nor `validator` gives Laravel's verdicts. The text is cut at its delimiters, and
// each piece is searched for a fault, so nothing backtracks.
const SCHEME = /^[a-z][a-z\d+.-]*$/;
const PIECES = /^([^:]*):\/\/([^/?#]*)([^?#]*)([^#]*)#?([^]*)$/;
const PORT = /:\d+$/;
const BAD_ESCAPE = /%(?![\da-f]{2})/i;
const BAD_CREDENTIALS = /[^\p{L}\p{M}\p{N}_.%:-]|^:|:$|^$/u;
const BAD_SINGLE_LABEL = /[^\w-]|^$/;
const BAD_SUBDOMAINS = /[^\p{L}\p{N}\p{S}\p{M}_.-]|[<>^|]|^\.|\.\./u;
const BAD_TOP_LEVEL = /[^\p{L}\p{N}\p{M}]|^$/u;
const PUNYCODE = /^xn--[a-z\d-]+$/i;
const BAD_PATH = /[^\p{L}\p{M}\p{N}._~!$&'()*+,;=:@/?%-]/u;
const BAD_QUERY = /[^\p{L}\p{M}\p{N}._~!$&'()*+,;=:@/?%[\]-]/u;

const COMMON_HOST = String.raw`[a-zA-Z\d-]+(?:\.[a-zA-Z\d-]+)*\.[a-zA-Z]+(?::\d+)?`;
const COMMON_RUN = String.raw`[\w.~!$&'()*+,;=:@/?-]*`;
const COMMON_PATH = String.raw`${COMMON_RUN}(?:%[\da-fA-F]{2}${COMMON_RUN})*`;
/** Most links that are in ASCII. It is tried only on short text, and takes nothing that `isUrl` refuses. */
const COMMON = new RegExp(`^https?://${COMMON_HOST}(?:[/?]${COMMON_PATH})?(?:#${COMMON_PATH})?$`);
const SHORT = 512;

function isHost(host: string): boolean {
  if (host.startsWith('[')) return host.endsWith(']') && isIpAddress(host.slice(1, -1), 6);
  const name = host.endsWith('.') ? host.slice(0, -1) : host;
  const start = name.lastIndexOf('.') + 1;
  if (start === 0) return !BAD_SINGLE_LABEL.test(name);
  const topLevel = name.slice(start);
  return (
    !BAD_SUBDOMAINS.test(name.slice(0, start)) && (!BAD_TOP_LEVEL.test(topLevel) || PUNYCODE.test(topLevel))
  );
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

function isUrl(value: unknown, schemes: ReadonlySet<string>): boolean {
  const pieces = typeof value === 'string' && PIECES.exec(value);
  if (!pieces) return false;
  const [whole, scheme, authority, path, query, fragment] = pieces;
  return (
    schemes.has(scheme.toLowerCase()) &&
    isAuthority(authority) &&
    !(BAD_PATH.test(path) || BAD_QUERY.test(query) || BAD_PATH.test(fragment) || BAD_ESCAPE.test(whole))
  );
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
  passes: isUrl,
  inline({ lane, value, constant }, schemes) {
    if (lane !== 'string' || !schemes.has('https')) return undefined;
    const isSecure = schemes.has('http') ? js`true` : js`${value}[4] === "s"`;
    return js`${value}.length <= ${SHORT} && ${isSecure} && ${constant(COMMON)}.test(${value})`;
  },
  message: 'The :attribute field needs a full URL.',
  jsonSchema: () => ({ format: 'uri' }),
  doc: {
    summary:
      'A URL with `://` and a host. Alone it takes some 300 registered schemes, `file` and `data` among them ' +
      'but not `javascript`; for a link, name the schemes. It says nothing of where the host is.',
    example: 'url:http,https',
    passes: 'https://example.com/a?b=c',
    fails: 'ftp://example.com',
  },
});
