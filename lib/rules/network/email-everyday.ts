import { isEmail } from '../../lazy/modules.cjs';
import { isStrictEmail, LONGEST_EMAIL } from './email-rfc.js';

// Up to this length neither the local part nor a label can be too long.
const SHORT = 64;
const COMMON = /^[\w+-]+(?:\.[\w+-]+)*@[a-zA-Z0-9]+(?:[.-][a-zA-Z0-9]+)*?\.[a-zA-Z][a-zA-Z]+$/;
const SPACE_OR_ESCAPE = /[\s\\]/;

/** True for most real addresses, and only for ones that `isReachableEmail` takes. */
export function isCommonEmail(text: string): boolean {
  return text.length <= SHORT && COMMON.test(text);
}

/** `validator` asks for a real top-level domain; the strict grammar keeps out quotes and invisible characters. */
export function isReachableEmail(text: string): boolean {
  return (
    text.length <= LONGEST_EMAIL && isStrictEmail(text) && !SPACE_OR_ESCAPE.test(text) && isEmail()(text)
  );
}

export function isEverydayEmail(text: string): boolean {
  return isCommonEmail(text) || (text.includes('.') && text.includes('@') && isReachableEmail(text));
}
