import type { FieldRules, RuleItem } from '../definition/rule-set.js';
import { splitParams } from '../syntax/params.js';
import { partsOf, type KnownCall } from './draft.js';
import type { Registry } from './registry.js';

/**
 * One rule of an entry, seen as a gap in the text around it: `required|max:___|string`. When `rules()` embeds
 * a value, the next request's entry differs only there, and nothing else of it need be read again.
 */
export interface Gap {
  /** The rule's place among the field's rules. */
  readonly position: number;
  /** The rule as `rules` has it, if they are the entry with only this gap filled otherwise. */
  fill(rules: FieldRules): KnownCall | undefined;
}

type Fill = (item: unknown) => KnownCall | undefined;

function textGap({ rule }: KnownCall, before: string, after: string): Fill {
  return (item) => {
    if (typeof item !== 'string' || item.length < before.length + after.length) return undefined;
    const end = item.length - after.length;
    if (item.indexOf(before) !== 0 || (after !== '' && !item.endsWith(after))) return undefined;
    const argument = item.slice(before.length, end);
    return argument.includes('|')
      ? undefined
      : { kind: 'call', rule, params: splitParams(argument), payload: undefined };
  };
}

/** A builder or a closure is made anew by each call of `rules()`. */
function objectGap({ rule }: KnownCall, registry: Registry): Fill {
  return (item) => {
    if (typeof item === 'string' || !item) return undefined;
    const parts = partsOf(item as RuleItem, true, registry);
    return parts.length === 1 && parts[0].kind === 'call' && parts[0].rule === rule ? parts[0] : undefined;
  };
}

/** For each rule of one item, how to fill its gap, if it has one. */
function fillsOf(item: RuleItem, inArray: boolean, registry: Registry): (Fill | undefined)[] {
  const calls = partsOf(item, inArray, registry) as KnownCall[];
  if (typeof item !== 'string')
    return calls.map((call) => (calls.length === 1 ? objectGap(call, registry) : undefined));
  const pieces = item.split('|');
  let end = -1;
  return calls.map((call, index) => {
    const start = end + 1;
    const colon = pieces[index].indexOf(':');
    end = start + pieces[index].length;
    const isPlain = pieces.length === calls.length && colon !== -1 && call.rule.takes?.[0] !== 'raw';
    return isPlain ? textGap(call, item.slice(0, start + colon + 1), item.slice(end)) : undefined;
  });
}

function othersUnchanged(
  rules: FieldRules,
  items: readonly RuleItem[],
  changed: number,
): rules is readonly RuleItem[] {
  if (!Array.isArray(rules) || rules.length !== items.length) return false;
  for (let index = 0; index < items.length; index++)
    if (index !== changed && rules[index] !== items[index]) return false;
  return true;
}

/** The gaps of an entry that holds only rule calls. */
export function gapsOf(entry: FieldRules, registry: Registry): Gap[] {
  const items = Array.isArray(entry) ? (entry as readonly RuleItem[]) : undefined;
  const fills = items
    ? items.flatMap((item, index) =>
        fillsOf(item, true, registry).map(
          (fill): Gap['fill'] | undefined =>
            fill && ((rules) => (othersUnchanged(rules, items, index) ? fill(rules[index]) : undefined)),
        ),
      )
    : fillsOf(entry as RuleItem, false, registry);
  return fills.flatMap((fill, position) => (fill ? { position, fill } : []));
}
