import { bracketKeysOf, byBracketKeys } from '../base/bracket-keys.js';
import { isBlank, isRecord, setOwn, type Fields } from '../base/values.js';
import type { Field } from '../plan/node.js';

// A query, a form or a header does not say whether it means one value, a list or an object. The rules do.

/** What a hidden field holds to stand for a checkbox that is not ticked. */
const UNTICKED = /^(?:0|false|off|no?|f)$/i;
const SWITCHES = ['boolean', 'accepted', 'accepted_if', 'declined', 'declined_if'];

/**
 * An item of a header's list. A comma inside quotes, or inside the angle brackets of a link, does not end it.
 * An escaped quote opens nothing, or each one after a quote that is never closed would search to the end again.
 */
const HEADER_ITEM = /(?:"(?:[^"\\]|\\.)*"|<[^<>]*>|\\"|[^,])+/g;

/** Whether a name that was sent more than once is a hidden field and the control that overrides it. */
function isOverridden(field: Field, values: readonly unknown[]): boolean {
  // `blank: 'null'` may have been at the hidden field already.
  const earlier = values.slice(0, -1).map((value) => value ?? '');
  if (earlier.length === 0 || !earlier.every((value) => typeof value === 'string')) return false;
  if (SWITCHES.some((rule) => field.has(rule))) return true;
  const types = field.checks.flatMap(({ rule }) => rule.gives ?? []);
  const isHidden = earlier.length === 1 && (isBlank(earlier[0]) || UNTICKED.test(earlier[0]));
  // PHP always takes the last. A field with no type may hold a list, though, whose brackets a parser has dropped.
  if (field.asLaravel) return isHidden || types.length > 0;
  return types.length > 0 && (isHidden || (earlier.length === 1 && types.includes('member')));
}

function hasGaps(list: readonly unknown[]): boolean {
  const keys = bracketKeysOf(list) ?? [];
  return keys.length > 0 && keys.at(-1) !== String(keys.length - 1);
}

function fromList(field: Field, list: unknown[]): unknown {
  if (field.shape === 'list') return list;
  if (field.shape === 'record' || hasGaps(list)) return byBracketKeys(list) ?? list;
  const isRepeated = field.shape === undefined && bracketKeysOf(list) === undefined;
  return isRepeated && isOverridden(field, list) ? list.at(-1) : list;
}

function fromHeader(field: Field, text: string): unknown {
  if (field.shape !== 'list' && field.shape !== 'either') return text;
  if (isBlank(text) || field.has('split') || field.has('parse_json')) return text;
  return (text.match(HEADER_ITEM) ?? []).map((item) => item.trim()).filter((item) => item !== '');
}

/** What a field's rules make of a value of a query, a form or the headers, before it is trimmed or converted. */
export function fromForm(field: Field, raw: unknown, form: true | 'headers'): unknown {
  if (form === 'headers') return typeof raw === 'string' ? fromHeader(field, raw) : raw;

  return Array.isArray(raw) && !field.has('split') ? fromList(field, raw) : raw;
}

function keyed(value: unknown): unknown {
  const container = Array.isArray(value) && hasGaps(value) ? (byBracketKeys(value) ?? value) : value;
  return keepIds(container);
}

/**
 * A value that comes out whole, with the ids inside it kept as keys, since no rule there asks for a list.
 * Its depth must have been checked. Without such ids, it comes back as it is.
 */
export function keepIds(value: unknown): unknown {
  if (!Array.isArray(value) && !isRecord(value)) return value;
  let copy: Fields | unknown[] | undefined;
  for (const [key, item] of Object.entries(value)) {
    const kept = keyed(item);
    if (!Object.is(kept, item))
      setOwn((copy ??= Array.isArray(value) ? [...value] : { ...value }), key, kept);
  }
  return copy ?? value;
}
