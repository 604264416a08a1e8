import { RuleDefinitionError } from '../base/definition-error.js';

// Patterns are pasted from PHP, so what PCRE spells differently is translated. The libraries that do this
// weigh more than the engine; what is left untranslated, JavaScript refuses at compile time.

const POSIX_CLASSES: Readonly<Record<string, string>> = {
  alpha: 'a-zA-Z',
  digit: '0-9',
  alnum: 'a-zA-Z0-9',
  upper: 'A-Z',
  lower: 'a-z',
  space: '\\s',
  blank: ' \\t',
  xdigit: '0-9a-fA-F',
  word: '\\w',
  punct: '!-\\/:-@\\[-`{-~',
  print: ' -~',
  graph: '!-~',
  cntrl: '\\x00-\\x1f\\x7f',
  ascii: '\\x00-\\x7f',
};

const ESCAPES: Readonly<Record<string, string>> = {
  A: '(?<![^])',
  z: '(?![^])',
  Z: '(?=\\n?(?![^]))',
  R: '(?:\\r\\n|[\\n-\\r\\x85\\u2028\\u2029])',
  e: '\\x1b',
  a: '\\x07',
};

/** Under the `u` flag PHP's shorthand classes cover every script. */
const UNICODE_SETS: Readonly<Record<string, string>> = { d: '\\p{Nd}', w: '\\p{L}\\p{N}_' };

const TOKEN = /\\[pPxu]\{[^{}]*\}|\\[pP][A-Z]|\\[^]|\[:[a-z]+:\]|\[\^?\]?|\(\?P<|\{\d+(?:,\d*)?\}|[^]/g;

function translateProperty(token: string): string {
  const name = token.slice(2).replace(/[{}]/g, '');
  try {
    return new RegExp(`\\${token[1]}{${name}}`, 'u').source;
  } catch {
    return `\\${token[1]}{Script=${name}}`;
  }
}

function translateEscape(token: string, inClass: boolean, flags: string): string {
  const letter = token[1];
  if (token.length > 2)
    return letter === 'p' || letter === 'P' ? translateProperty(token) : `\\u${token.slice(2)}`;
  const set = letter === 'h' ? '\\t \\xa0' : flags.includes('u') ? UNICODE_SETS[letter] : undefined;
  if (set !== undefined) return inClass ? set : `[${set}]`;
  if (/[HKGQEXNVC]/.test(letter)) throw new SyntaxError(`JavaScript has no ${token}`);
  if (/[a-zA-Z0-9]/.test(letter)) return ESCAPES[letter] ?? token;
  // In Unicode mode only syntax characters may be escaped.
  return /[$(-+./?[-^{-}]/.test(letter) || (inClass && letter === '-') ? token : letter;
}

function translate(body: string, flags: string): string {
  const tokens = body.match(TOKEN) ?? [];
  const isSet = (token = ''): boolean => /^(?:\\[dwshpDWSP]|\[:)/.test(token);
  let inClass = false;
  let inComment = false;
  const translated = tokens.map((token, index) => {
    if (!inClass && flags.includes('x')) {
      inComment = inComment ? token !== '\n' : token === '#';
      if (inComment || token.trim() === '') return '';
    }
    if (token.length > 1 && token[0] === '\\') return translateEscape(token, inClass, flags);
    if (inClass) {
      if (token === '-' && (isSet(tokens[index - 1]) || isSet(tokens[index + 1]))) return '\\-';
      if (token.startsWith('[:')) return POSIX_CLASSES[token.slice(2, -2)] ?? token;
      inClass = !token.endsWith(']');
      return token;
    }
    if (token[0] === '[' && !token.startsWith('[:')) {
      inClass = true;
      return token.replace(']', '\\]');
    }
    if (token === '{' || token === '}' || token === ']') return `\\${token}`;
    return token === '(?P<' ? '(?<' : token;
  });
  return translated.join('');
}

/** Reads `/^a+$/i`, `#^a+$#` or a bare `^a+$`. */
export function parsePattern(text: string): RegExp {
  const delimited = /^\s*([/#~%@!;`])([^]*)\1([imsuxgADS]*)\s*$/.exec(text);
  const [body, flags] = delimited ? [delimited[2], delimited[3]] : [text, ''];
  const unicode = flags.includes('u') || /\\[pP]|\\[xu]\{/.test(body);
  try {
    if (!delimited && /^\s*\//.test(text)) throw new SyntaxError('its closing / or its flags are wrong');
    const source = translate(body, flags);
    const kept = [...'ims'].filter((flag) => flags.includes(flag)).join('');
    return new RegExp(flags.includes('A') ? `(?<![^])(?:${source})` : source, unicode ? `${kept}u` : kept);
  } catch (error) {
    throw new RuleDefinitionError(
      `the pattern does not compile (${(error as Error).message}). ` +
        `A pattern that holds "|" must be an element of its own: ['required', 'regex:/a|b/'].`,
    );
  }
}
