/* eslint-disable no-control-regex -- JSON has none of these, so they can mark its values */

/** Past this length, an input has room for too few texts for their errors to matter. */
const SHORT = 200;

const TEXT = /"(?:[^"\\\0-\x1f]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"/g;
const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/g;
const CONTAINER = /\[(?:[\0\x01](?:,[\0\x01])*)?\]|\{(?:\0:[\0\x01](?:,\0:[\0\x01])*)?\}/g;

/**
 * False for short text that is no JSON. The error that `JSON.parse` throws costs as much as a hundred checks, and
 * a client can send thousands of such texts. Each value becomes one mark, from the innermost out.
 */
export function mayBeJson(text: string): boolean {
  if (text.length > SHORT) return true;
  if (/[\0\x01]/.test(text)) return false;
  let marks = text
    .replace(TEXT, '\0')
    .replace(SCALAR, '\x01')
    .replace(/[ \t\n\r]/g, '');
  for (let before = ''; marks !== before; marks = marks.replace(CONTAINER, '\x01')) before = marks;
  return marks === '\0' || marks === '\x01';
}
