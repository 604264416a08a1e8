import { leftOut } from '../family.js';

/** `/…/` with the usual flags, or a bare `^…$`. */
const USUAL_FORM = /^\/([^]*)\/([iu]*)$|^\^[^]*\$$/;

/**
 * What PHP and JavaScript may read differently: most escapes of a letter or a digit, POSIX and empty classes, a
 * set that starts a range, options and named groups, and possessive repeats.
 */
const PHP_ONLY =
  /\\(?![bBdDsSwWnrt]|p\{[A-Z][a-z]?\})[a-zA-Z\d]|\[(?::|\^?\])|\[(?:\\[^[]|[^[\\\]])*\\[dswDSW]-[^\]]|\(\?(?![:=!]|<[=!])|[*+?}]\+/;

/**
 * A pattern that JavaScript reads as PHP does. Translating the others takes 3 kB, so `lite` leaves that to the
 * family `extras`, whose `regex` does not come here.
 */
export function parsePlainPattern(text: string): RegExp {
  const [form, body = text, flags = ''] = USUAL_FORM.exec(text) ?? [];
  // Under `u`, PHP's shorthand classes cover every script. Without it, JavaScript has no `\p`.
  const differs = flags.includes('u') ? /\\[bdw]/i : /\\p/;
  try {
    if (form !== undefined && !PHP_ONLY.test(body) && !differs.test(body)) return new RegExp(body, flags);
  } catch {
    // PHP may still take it.
  }
  throw leftOut('the syntax of this pattern', 'extras');
}
