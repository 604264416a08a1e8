import { isFilled, textOf } from '../../base/values.js';
import type { FieldInfo, FieldRef, RuleContext } from '../../definition/context.js';
import type { Placeholder, RuleDefinition } from '../../definition/rule.js';
import { isTruthy, looseKey } from '../comparison/loose.js';
import { isAccepted, isDeclined, toBoolean } from '../number/booleans.js';

/** When a conditional rule applies. */
export interface Condition<Params> {
  parse(params: readonly string[], field: FieldInfo): Params;
  holds(params: Params, context: RuleContext): boolean;
  placeholders(params: Params): Record<string, Placeholder>;
}

/** A presence rule that demands something of the value only while a condition holds. */
export function conditional<Params>(
  { parse, holds, placeholders }: Condition<Params>,
  demand: (value: unknown) => boolean,
): Pick<RuleDefinition<Params>, 'parse' | 'passes' | 'placeholders'> {
  return {
    parse,
    placeholders,
    passes: (value, params, context) => demand(value) || !holds(params, context),
  };
}

export function not<Params>(condition: Condition<Params>): Condition<Params> {
  return { ...condition, holds: (params, context) => !condition.holds(params, context) };
}

/** Whether another field passes a test, in any of the rows it means. */
export function otherIs(ref: FieldRef, context: RuleContext, test: (other: unknown) => boolean): boolean {
  return ref.many ? (context.get(ref) as unknown[]).some(test) : context.about(ref, test);
}

export function isPresent(value: unknown): boolean {
  return value !== undefined;
}

interface Match {
  readonly ref: FieldRef;
  readonly texts: readonly string[];
  readonly keys: readonly unknown[];
}

/** Laravel's reading: `true`, `false` and `null` name those values, and numbers match in any spelling. */
function isOneOf(other: unknown, { ref, texts, keys }: Match, context: RuleContext): boolean {
  if (other === undefined || other === null) return texts.some((text) => text.toLowerCase() === 'null');
  if (typeof other === 'boolean') return texts.includes(String(other));
  if (keys.includes(looseKey(other))) return true;
  if (!context.factsOf(ref)?.has('boolean')) return false;
  const truth = toBoolean(other);
  return (
    texts.includes(String(truth ?? isTruthy(other))) || (truth !== undefined && keys.includes(Number(truth)))
  );
}

/** `other,a,b`: the other field is one of these values, where an absent one counts as `null`. */
export const equals: Condition<Match> = {
  parse: ([path, ...texts], field) => ({ ref: field.ref(path), texts, keys: texts.map(looseKey) }),
  holds: (match, context) => otherIs(match.ref, context, (other) => isOneOf(other, match, context)),
  placeholders: (match) => ({
    other: match.ref,
    values: match.texts.join(', '),
    // The parameter that matched, so that no message shows what was sent.
    value(context) {
      const other = context.get(match.ref);
      const position =
        textOf(other) === undefined
          ? match.texts.indexOf(String(other))
          : match.keys.indexOf(looseKey(other));
      return match.texts[position] ?? match.texts.join(', ');
    },
  }),
};

/** As `equals`, but never while the other field is absent. */
export const givenAndEquals: Condition<Match> = {
  ...equals,
  holds: (match, context) =>
    otherIs(match.ref, context, (other) => other !== undefined && isOneOf(other, match, context)),
};

function fields(
  quantifier: 'some' | 'every',
  test: (other: unknown) => boolean,
): Condition<readonly FieldRef[]> {
  return {
    parse: (paths, field) => paths.map((path) => field.ref(path)),
    holds: (refs, context) => refs[quantifier]((ref) => otherIs(ref, context, test)),
    placeholders: (refs) => ({ other: refs, values: refs }),
  };
}

export const anyFilled = fields('some', isFilled);
export const allFilled = fields('every', isFilled);
export const anyPresent = fields('some', isPresent);
export const allPresent = fields('every', isPresent);
export const otherAccepted = fields('some', isAccepted);
export const otherDeclined = fields('some', isDeclined);
