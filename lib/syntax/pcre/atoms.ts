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

const VERTICAL = '\\n-\\r\\x85\\u2028\\u2029';
const WORD = '\\p{L}\\p{N}_';
const SETS: Readonly<Record<string, string>> = { h: '\\t \\xa0', v: VERTICAL };

/** Under the `u` flag PHP's shorthand classes cover every script. */
const UNICODE_SETS: Readonly<Record<string, string>> = { ...SETS, d: '\\p{Nd}', w: WORD };
const UNICODE_CLASSES: Readonly<Record<string, string>> = {
  ...POSIX_CLASSES,
  alpha: '\\p{L}',
  digit: '\\p{Nd}',
  alnum: '\\p{L}\\p{N}',
  upper: '\\p{Lu}',
  lower: '\\p{Ll}',
  word: WORD,
};
const WORD_EDGE = `(?<=[${WORD}])(?![${WORD}])|(?<![${WORD}])(?=[${WORD}])`;
const UNICODE_EDGES: Readonly<Record<string, string>> = { b: `(?:${WORD_EDGE})`, B: `(?!${WORD_EDGE})` };

const ESCAPES: Readonly<Record<string, string>> = {
  A: '(?<![^])',
  G: '(?<![^])',
  z: '(?![^])',
  Z: '(?=\\n?(?![^]))',
  R: `(?:\\r\\n|(?!\\r\\n)[${VERTICAL}])`,
  N: '[^\\n]',
  // It only moves the start of the match, which no verdict depends on.
  K: '(?:)',
  e: '\\x1b',
  a: '\\x07',
};

export const ESCAPE = String.raw`\\(?:[pPxu]\{[^{}]*\}|[pP][A-Z]|x[\da-fA-F]{1,2}|u[\da-fA-F]{4}|0[0-7]{0,2}|c[A-Za-z]|[^])`;
export const POSIX_CLASS = String.raw`\[:\^?[a-z]+:\]`;

const MEMBER = new RegExp(`${ESCAPE}|${POSIX_CLASS}|[^]`, 'gu');

/** The members of `\h` or `[:alpha:]`, and whether all but them are meant. */
function setOf(token: string, everyScript: boolean): { members: string; negated: boolean } | undefined {
  if (token.startsWith('[:')) {
    const name = token.replace(/\W/g, '');
    if (!Object.hasOwn(POSIX_CLASSES, name)) throw new SyntaxError(`there is no class ${token}`);
    return { members: (everyScript ? UNICODE_CLASSES : POSIX_CLASSES)[name], negated: token[2] === '^' };
  }
  const members = /^\\.$/.test(token) && (everyScript ? UNICODE_SETS : SETS)[token[1].toLowerCase()];
  return members ? { members, negated: token[1] < 'a' } : undefined;
}

function translateProperty(token: string): string {
  const letter = (token[1] === 'P') === token.includes('^') ? 'p' : 'P';
  const name = token.slice(2).replace(/[{^}]/g, '').replace('L&', 'LC');
  try {
    return new RegExp(`\\${letter}{${name}}`, 'u').source;
  } catch {
    return `\\${letter}{Script=${name}}`;
  }
}

function translateEscape(token: string): string {
  const [letter, rest] = [token[1], token.slice(2)];
  if (rest !== '' && /[pP]/.test(letter)) return translateProperty(token);
  if (rest.startsWith('{')) return `\\u${rest}`;
  if (letter === 'x' || letter === '0') {
    const code = parseInt(`0${rest}`, letter === 'x' ? 16 : 8);
    return `\\x${code.toString(16).padStart(2, '0')}`;
  }
  if (/[XCgo]/.test(letter)) throw new SyntaxError(`JavaScript has no ${token}`);
  // In Unicode mode only syntax characters may be escaped.
  return /[a-zA-Z\d$(-+./?[-^{-}]/.test(letter) ? (ESCAPES[letter] ?? token) : token.slice(1);
}

function translateClass(token: string, everyScript: boolean): string {
  const negated = token[1] === '^';
  const tokens: readonly string[] = token.slice(negated ? 2 : 1, -1).match(MEMBER) ?? [];
  const isSet = (member = ''): boolean => /^(?:\\[dwshvpDWSHVP]|\[:)/.test(member);
  // A class of JavaScript's cannot hold a negated one, so that stands beside it.
  let beside = '';
  const members = tokens.map((member, index) => {
    const set = setOf(member, everyScript);
    if (set?.negated) beside += `|[^${set.members}]`;
    if (set) return set.negated ? '' : set.members;
    if (member === '\\-' || (member === '-' && (isSet(tokens[index - 1]) || isSet(tokens[index + 1]))))
      return '\\-';
    if (member === ']' || (member === '^' && beside !== '')) return `\\${member}`;
    return member[0] === '\\' ? translateEscape(member) : member;
  });
  if (beside === '') return `[${negated ? '^' : ''}${members.join('')}]`;
  return `(?:(?${negated ? '!' : '='}[${members.join('')}]${beside})[^])`;
}

/** A character, an escape or a class, in JavaScript's spelling. */
export function translateAtom(token: string, everyScript: boolean): string {
  if (token.length === 1) return '{}]'.includes(token) ? `\\${token}` : token;
  if (token[0] === '[') return translateClass(token, everyScript);
  if (token[0] !== '\\') return token;
  const set = setOf(token, everyScript);
  if (set) return `[${set.negated ? '^' : ''}${set.members}]`;
  return (everyScript && UNICODE_EDGES[token[1]]) || translateEscape(token);
}

const LAST_CASED_LETTER = 0x1e943;
const casedLetters = new Map<boolean, readonly string[]>();

function listCased(unicode: boolean): string[] {
  const all = Array.from({ length: unicode ? LAST_CASED_LETTER + 1 : 128 }, (_, code) =>
    String.fromCodePoint(code),
  );
  return all.filter((char) => /\p{Changes_When_Casemapped}/u.test(char));
}

/** An atom that ignores case in a pattern that does not. Node has `(?i:…)` only from version 23. */
export function ignoringCase(atom: string, unicode: boolean): string {
  const letters = casedLetters.get(unicode) ?? listCased(unicode);
  casedLetters.set(unicode, letters);
  const [exact, folded] = ['', 'i'].map((flag) => new RegExp(`^${atom}$`, unicode ? `${flag}u` : flag));
  const changed = letters.filter((letter) => exact.test(letter) !== folded.test(letter));
  const gained = changed.filter((letter) => folded.test(letter)).join('');
  const lost = changed.filter((letter) => exact.test(letter)).join('');
  return changed.length === 0 ? atom : `(?:${lost && `(?![${lost}])`}${atom}${gained && `|[${gained}]`})`;
}
