import { ESCAPE, ignoringCase, POSIX_CLASS, translateAtom } from './atoms.js';

// Patterns are pasted from PHP, so what PCRE spells differently is translated. The libraries that do this
// weigh more than the engine; what is left untranslated, JavaScript refuses at compile time.

const KINDS = {
  comment: String.raw`\(\?#[^)]*\)`,
  options: String.raw`\(\?\^?[imsxnJU]*(?:-[imsxnJU]*)?[:)]`,
  reference: String.raw`\\[1-9]\d*|\\g(?:-?\d+|\{-?\w+\})|\\k[<{']\w+[>}']|\(\?P=\w+\)`,
  open: String.raw`\((?:\?(?:<?[=!]|>|P?<\w+>|'\w+'))?`,
  close: String.raw`\)`,
  repeat: String.raw`(?:[*+?]|\{\d+(?:,\d*)?\})[+?]?`,
  atom: String.raw`\[\^?\]?(?:${POSIX_CLASS}|\\[^]|[^\]\\])*\]|${ESCAPE}|[^]`,
};
const TOKEN = new RegExp(
  Object.entries(KINDS)
    .map(([kind, pattern]) => `(?<${kind}>${pattern})`)
    .join('|'),
  'uy',
);
const LAYOUT = /(?:[ \t-\r]|#[^\n]*)*/y;
const QUOTED = /\\Q([^]*?)(?:\\E|$)|\\E|(\\[^])/g;

/** What `s` and `m` make of a character, so that they can hold for a part of the pattern. */
const UNDER_FLAG: Readonly<Record<string, readonly [flag: string, source: string]>> = {
  '.': ['s', '[^]'],
  '^': ['m', '(?<!.)'],
  $: ['m', '(?!.)'],
};

interface Group {
  /** Its place among the pieces. */
  readonly start: number;
  readonly outerFlags: string;
  readonly token: string;
  readonly isInLookbehind: boolean;
}

class Translation {
  private readonly pieces: string[] = [];
  private readonly groups: Group[] = [];
  /** The name of each capturing group, if it has one. */
  private readonly captures: (string | undefined)[] = [];
  /** Where the last thing that can be repeated starts. */
  private last = 0;
  private atomics = 0;
  private readonly everyScript: boolean;
  private readonly unicode: boolean;
  /** Whether case counts in some parts only. */
  private readonly mixesCase: boolean;
  /** An atomic group takes a number of its own, so references to the others must go by name. */
  private readonly namesGroups: boolean;

  constructor(
    private readonly body: string,
    private flags: string,
  ) {
    this.everyScript = flags.includes('u');
    this.unicode = this.everyScript || /\\[pP]|\\[xu]\{/.test(body);
    this.mixesCase = /\(\?(?:\^|[a-zA-Z-]*i[a-zA-Z-]*[:)])/.test(body);
    this.namesGroups = /\\[1-9g]/.test(body) && /\(\?>|[*+?}]\+/.test(body);
  }

  toRegExp(): RegExp {
    const { body, flags } = this;
    for (let index = this.skipLayout(0); index < body.length;) {
      TOKEN.lastIndex = index;
      const { 0: token, groups = {} } = TOKEN.exec(body) as RegExpExecArray;
      if (groups.options) this.setOptions(token);
      else if (groups.reference) this.add(this.reference(token));
      else if (groups.open) this.open(token);
      else if (groups.close) this.close();
      else if (groups.repeat) this.repeat(token);
      else if (groups.atom) this.add(this.atom(token));
      index = this.skipLayout(index + token.length);
    }
    const source = this.pieces.join('');
    const kept = (flags.includes('i') && !this.mixesCase ? 'i' : '') + (this.unicode ? 'u' : '');
    return new RegExp(flags.includes('A') ? `(?<![^])(?:${source})` : source, kept);
  }

  private skipLayout(index: number): number {
    LAYOUT.lastIndex = index;
    return this.flags.includes('x') && LAYOUT.test(this.body) ? LAYOUT.lastIndex : index;
  }

  private add(source: string): void {
    this.last = this.pieces.push(source) - 1;
  }

  private get foldsByHand(): boolean {
    return this.mixesCase && this.flags.includes('i');
  }

  private atom(token: string): string {
    if (token === '[') throw new SyntaxError('a [ is never closed');
    const [flag, flagged] = UNDER_FLAG[token] ?? [];
    if (flag) return this.flags.includes(flag) ? flagged : token;
    const source = translateAtom(token, this.everyScript);
    return this.foldsByHand && token !== '|' ? ignoringCase(source, this.unicode) : source;
  }

  private reference(token: string): string {
    if (this.foldsByHand) throw new SyntaxError(`JavaScript cannot ignore case in ${token} alone`);
    const target = token.replace(/^(?:\\[gk]?|\(\?P=)[<{']?|[>}')]$/g, '');
    if (!/^-?\d/.test(target)) return `\\k<${target}>`;
    const number = Number(target) + (target[0] === '-' ? this.captures.length + 1 : 0);
    if (number < 1) throw new SyntaxError(`${token} names no group`);
    return this.namesGroups ? `\\k<${this.captures[number - 1] ?? `$${number}`}>` : `(?:\\${number})`;
  }

  /** `(?i)` holds to the end of its group, and `(?i:` opens one. */
  private setOptions(token: string): void {
    if (token.endsWith(':')) this.open('(?:');
    const [on, off = ''] = token.slice(2, -1).split('-');
    const dropped = on.startsWith('^') ? 'imsxn' : '';
    const kept = [...this.flags].filter((flag) => !dropped.includes(flag));
    this.flags = [...new Set([...kept, ...on])]
      .filter((flag) => flag !== '^' && !off.includes(flag))
      .join('');
  }

  private open(token: string): void {
    const isInLookbehind = /^\(\?<[=!]/.test(token) || this.groups.at(-1)?.isInLookbehind === true;
    this.groups.push({ start: this.pieces.length, outerFlags: this.flags, token, isInLookbehind });
    let name = /(\w+)[>']$/.exec(token)?.[1];
    const isNumbered = token === '(' && !this.flags.includes('n');
    if (isNumbered && this.namesGroups) name = `$${this.captures.length + 1}`;
    if (isNumbered || name) this.captures.push(name);
    const isPlain = token === '(?>' || (token === '(' && !isNumbered);
    this.pieces.push(name ? `(?<${name}>` : isPlain ? '(?:' : token);
  }

  private close(): void {
    const group = this.groups.pop();
    if (!group) throw new SyntaxError('a ) closes no group');
    this.pieces.push(')');
    this.last = group.start;
    this.flags = group.outerFlags;
    if (group.token === '(?>') this.makeAtomic();
  }

  private repeat(token: string): void {
    const mode = token.length > 1 && /[+?]$/.test(token) ? token.slice(-1) : '';
    const isLazy = mode !== '+' && (mode === '?') !== this.flags.includes('U');
    this.pieces.push(token.slice(0, token.length - mode.length) + (isLazy ? '?' : ''));
    if (mode === '+') this.makeAtomic();
  }

  /** A lookahead never gives back what it matched. In a lookbehind, whose length is fixed, nothing is given back anyway. */
  private makeAtomic(): void {
    if (this.groups.at(-1)?.isInLookbehind) return;
    const name = `$atomic${this.atomics++}`;
    this.add(`(?:(?=(?<${name}>${this.pieces.splice(this.last).join('')}))\\k<${name}>)`);
  }
}

/** The `RegExp` for a PCRE pattern and its flags. Throws a `SyntaxError` if there is none. */
export function translate(body: string, flags: string): RegExp {
  const unquoted = body.replace(
    QUOTED,
    (_, quoted?: string, escape?: string) => escape ?? quoted?.replace(/[^\w\x80-\uffff]/g, '\\$&') ?? '',
  );
  // Flags at the very start hold throughout, which JavaScript's own `i` does best.
  const [leading = '', more = ''] = /^\(\?([imsxnJU]+)\)/.exec(unquoted) ?? [];
  return new Translation(unquoted.slice(leading.length), flags + more).toRegExp();
}
