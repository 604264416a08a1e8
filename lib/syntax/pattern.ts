import { RuleDefinitionError } from '../base/definition-error.js';
import { translate } from './pcre/translate.js';

const FLAGS = /^[imsxunADSUXJg\s]*$/;
const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}', '<': '>' };

/** After one of these the pattern runs to the last of its kind, so those inside need no backslash. */
const USUAL_DELIMITERS = '/#~%@!;`';

/** What a bare pattern starts with, although PHP would take it for a delimiter too. */
const BARE_STARTS = '([.^';

/** `[a-z]` is a class. Brackets are delimiters only around a class of its own, or around `^…+$`. */
const SURELY_BRACKETED = /(?<!\\)\[(?!:)|^\^.*[*+?})]\$$/;

/** Where PHP ends the pattern that starts the text, or -1. */
function endOf(text: string): number {
  const [opener] = text;
  if (!/^[!-/:-@[\]-`{-~]/.test(text)) return -1;
  if (USUAL_DELIMITERS.includes(opener)) return text.lastIndexOf(opener) || -1;
  for (let index = 1, depth = 1; index < text.length; index++) {
    if (text[index] === '\\') index++;
    else if (text[index] === (CLOSERS[opener] ?? opener) && --depth === 0) return index;
    else if (text[index] === opener) depth++;
  }
  return -1;
}

function readDelimited(text: string): RegExp | undefined {
  const end = endOf(text);
  const [body, flags] = [text.slice(1, end), text.slice(end + 1)];
  const mayBeBare = BARE_STARTS.includes(text[0]);
  if (end === -1 || !FLAGS.test(flags)) {
    // Read as a bare pattern, `{^a$}q` could never match.
    if (text[0] !== '/' && (mayBeBare || !/^[^\w\\|]\^/.test(text))) return undefined;
    throw new SyntaxError(`its closing ${CLOSERS[text[0]] ?? text[0]} or its flags are wrong`);
  }
  if (text[0] === '[' && flags.trim() === '' && !SURELY_BRACKETED.test(body)) return undefined;
  try {
    return translate(body, flags);
  } catch (error) {
    // `(?:a|b)` is no pattern without its parentheses.
    if (mayBeBare) return undefined;
    throw error;
  }
}

/** Reads `/^a+$/i`, the same between any of PHP's other delimiters, or a bare `^a+$`. */
export function parsePattern(text: string): RegExp {
  try {
    return readDelimited(text.trimStart()) ?? translate(text, '');
  } catch (error) {
    throw new RuleDefinitionError(
      `the pattern does not compile (${(error as Error).message}). ` +
        `A pattern that holds "|" must be an element of its own: ['required', 'regex:/a|b/'].`,
    );
  }
}
