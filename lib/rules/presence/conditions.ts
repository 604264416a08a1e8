import { and, js, or, type Code } from '../../base/code.js';
import { isNumeric } from '../../base/decimal.js';
import { isBlank, isFilled, textOf } from '../../base/values.js';
import type { FieldInfo, FieldRef, RuleContext } from '../../definition/context.js';
import type { Inlined, Inlining } from '../../definition/inline.js';
import type { Placeholder, RuleDefinition, RuleTraits } from '../../definition/rule.js';
import { isTruthy, looseKey } from '../comparison/loose.js';
import { isAccepted, isDeclined, toBoolean } from '../number/booleans.js';
import { mayRound, rounded } from '../number/rounding.js';

/** When a conditional rule applies. */
export interface FieldCondition<Params> {
  parse(params: readonly string[], field: FieldInfo): Params;
  holds(params: Params, context: RuleContext): boolean;
  involves(params: Params): readonly FieldRef[];
  placeholders(params: Params): Record<string, Placeholder>;
  /** Code under which `holds` surely gives `answer`. */
  gives?(answer: boolean, at: Inlining, params: Params): Code | undefined;
}

/** A condition under which a value surely is filled. */
export function filledIn({ lane, value, filled }: Inlining): Code | true | undefined {
  if (lane === 'list') return js`${value}.length > 0`;
  return lane === 'record' ? filled : (lane !== 'absent' && lane !== 'null') || undefined;
}

/** A presence rule that demands something of the value only while a condition holds. */
export function conditional<Params>(
  { parse, holds, involves, placeholders, gives }: FieldCondition<Params>,
  demand: (value: unknown) => boolean,
): Pick<RuleDefinition<Params>, 'parse' | 'passes' | 'placeholders'> &
  Inlined<Params> &
  Pick<RuleTraits<Params>, 'involves'> {
  return {
    parse,
    involves,
    placeholders,
    passes: (value, params, context) => demand(value) || !holds(params, context),
    inline(at, params) {
      if (demand === isFilled && filledIn(at) === true) return true;
      const isMet =
        at.lane === 'list' || at.lane === 'record' ? [] : [js`${at.constant(demand)}(${at.value})`];
      return or([...isMet, gives?.(false, at, params) ?? js`false`]);
    },
  };
}

export function not<Params>(condition: FieldCondition<Params>): FieldCondition<Params> {
  return {
    ...condition,
    holds: (params, context) => !condition.holds(params, context),
    gives: (answer, at, params) => condition.gives?.(!answer, at, params),
  };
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
  readonly namesNull: boolean;
  /** The booleans that the values spell. */
  readonly truths: readonly boolean[];
}

/** The rules that make a boolean, and those that make the member `1` of `true`. */
const SWITCHES = ['boolean', 'accepted', 'declined'];
const MEMBERSHIPS = ['in', 'enum'];

function hasAny(ref: FieldRef, context: RuleContext, rules: readonly string[]): boolean {
  const facts = context.factsOf(ref);
  return facts !== undefined && rules.some((rule) => facts.has(rule));
}

/** Long text is read once, also where each row has a rule of its own that asks. */
function keyOf(other: unknown, context: RuleContext, read: (value: unknown) => unknown = looseKey): unknown {
  if (typeof other !== 'string' || other.length < 64) return read(other);
  const known = context.memo(read, () => new Map<string, unknown>());
  if (!known.has(other)) known.set(other, read(other));
  return known.get(other);
}

/** Another field's value, or the double that its long fraction comes out as. */
export function asRounded(other: unknown, ref: FieldRef, context: RuleContext): unknown {
  return typeof other === 'string' && mayRound(context.factsOf(ref)) ? keyOf(other, context, rounded) : other;
}

function truthOf(value: unknown): boolean | undefined {
  return toBoolean(value) ?? (isAccepted(value) || (isDeclined(value) ? false : undefined));
}

/**
 * Laravel's reading: `true`, `false` and `null` name those values, and numbers match in any spelling. A field
 * also matches by what its rules convert it to.
 */
function isOneOf(
  other: unknown,
  { ref, texts, keys, namesNull, truths }: Match,
  context: RuleContext,
): boolean {
  if (other === undefined || other === null) return namesNull;
  if (typeof other === 'boolean' ? texts.includes(String(other)) : keys.includes(keyOf(other, context)))
    return true;
  if (typeof other === 'string' && keys.includes(asRounded(other, ref, context))) return true;
  if (namesNull && context.factsOf(ref)?.makesNull && isBlank(other)) return true;
  if (other === true && keys.includes(1) && hasAny(ref, context, MEMBERSHIPS)) return true;
  if (truths.length === 0 || !hasAny(ref, context, SWITCHES)) return false;
  const truth = truthOf(other);
  return truth === undefined ? texts.includes(String(isTruthy(other))) : truths.includes(truth);
}

/** For scalars that are spelled as the values are, and an absent field. The rest is left to `isOneOf`. */
function oneOfCode(
  answer: boolean,
  at: Inlining,
  { ref, texts, keys, namesNull, truths }: Match,
): Code | undefined {
  const other = at.other(ref);
  if (other === undefined) return undefined;
  const { value, known, facts } = other;
  const booleans = [true, false].filter((truth) => texts.includes(`${truth}`));
  const spelled = [...texts, ...booleans, ...keys.filter((key) => typeof key === 'number')];
  const matches = or(spelled.map((one) => js`${value} === ${at.constant(one)}`));
  const absent = namesNull === answer ? [js`${value} === undefined`] : [];
  if (answer) return and([known, or([matches, ...absent])]);
  const isSwitch = truths.length > 0 && SWITCHES.some((rule) => facts?.has(rule));
  const areWords = !texts.some(isNumeric);
  const kinds = [
    ...(isSwitch ? [] : [js`typeof ${value} === "number"`]),
    ...(areWords && !isSwitch ? [js`typeof ${value} === "string"`] : []),
    ...(areWords && truths.length === booleans.length ? [js`typeof ${value} === "boolean"`] : []),
  ];
  return and([known, or([...absent, and([or(kinds), js`!${matches}`])])]);
}

/** `other,a,b`: the other field is one of these values, where an absent one counts as `null`. */
export const equals: FieldCondition<Match> = {
  parse: ([path, ...texts], field) => ({
    ref: field.ref(path),
    texts,
    keys: texts.map(looseKey),
    namesNull: texts.some((text) => text.toLowerCase() === 'null'),
    truths: texts.flatMap((text) => truthOf(looseKey(text)) ?? []),
  }),
  holds: (match, context) => otherIs(match.ref, context, (other) => isOneOf(other, match, context)),
  involves: ({ ref }) => [ref],
  gives: oneOfCode,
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
export const givenAndEquals: FieldCondition<Match> = {
  ...equals,
  holds: (match, context) =>
    otherIs(match.ref, context, (other) => other !== undefined && isOneOf(other, match, context)),
  gives: (answer, at, match) => oneOfCode(answer, at, { ...match, namesNull: false }),
};

function fields(
  quantifier: 'some' | 'every',
  test: (other: unknown) => boolean,
): FieldCondition<readonly FieldRef[]> {
  return {
    parse: (paths, field) => paths.map((path) => field.ref(path)),
    holds: (refs, context) => refs[quantifier]((ref) => otherIs(ref, context, test)),
    involves: (refs) => refs,
    gives(answer, at, refs) {
      const tests = refs.map((ref) => {
        const other = at.other(ref);
        return other
          ? js`${other.known} && ${at.constant(test)}(${other.value}) === ${at.constant(answer)}`
          : js`false`;
      });
      return (quantifier === 'some') === answer ? or(tests) : and(tests);
    },
    placeholders: (refs) => ({ other: refs, values: refs }),
  };
}

export const anyFilled = fields('some', isFilled);
export const allFilled = fields('every', isFilled);
export const anyPresent = fields('some', isPresent);
export const allPresent = fields('every', isPresent);

/** Beside `boolean`, the other field is also read as that rule reads it: `ON` is accepted. */
function switched(truth: boolean, test: (other: unknown) => boolean): FieldCondition<readonly FieldRef[]> {
  const holdsFor = (ref: FieldRef, context: RuleContext): boolean =>
    otherIs(
      ref,
      context,
      (other) => test(other) || (toBoolean(other) === truth && hasAny(ref, context, SWITCHES)),
    );
  // Where `boolean` reads the other field, that may hold though `test` does not.
  const mayHold = (other: unknown): boolean => test(other) || toBoolean(other) === truth;
  return {
    ...fields('some', test),
    holds: (refs, context) => refs.some((ref) => holdsFor(ref, context)),
    gives: (answer, at, refs) => fields('some', answer ? test : mayHold).gives?.(answer, at, refs),
  };
}

export const otherAccepted = switched(true, isAccepted);
export const otherDeclined = switched(false, isDeclined);
