import { js } from '../../base/code.js';
import { compareNumbers, isNumeric, toQuantity, type Quantity } from '../../base/decimal.js';
import { plainNumber } from '../../base/plain-number.js';
import { isUpload } from '../../base/upload.js';
import { isContainer } from '../../base/values.js';
import type { FieldInfo, FieldRef, RuleContext } from '../../definition/context.js';
import { builtIn, type RuleDefinition, type RuleTraits } from '../../definition/rule.js';
import { mayRound, rounded } from '../number/rounding.js';
import { measuredAs, sizeKind, sizeMessages, sizeOf, type Measured } from '../size/measure.js';

interface Comparison extends Measured {
  readonly ref: FieldRef;
  /** Set when the parameter is a number and not a field. */
  readonly bound: Quantity | undefined;
  readonly rounds: boolean;
}

/** The other field's value, reduced to what a comparison needs. */
interface Operand {
  readonly type: string;
  readonly number: Quantity | undefined;
  readonly size: number;
  /** The same for the double that long text may come out as. */
  readonly rounded: Operand | undefined;
}

function typeOf(value: unknown): string {
  if (value === null || value === undefined) return 'null';
  return isContainer(value) ? 'container' : isUpload(value) ? 'file' : typeof value;
}

function toOperand(other: unknown): Operand {
  const number = isNumeric(other) ? toQuantity(other) : undefined;
  const output = rounded(other);
  return {
    type: typeOf(other),
    number,
    size: Number(sizeOf(other ?? null, false)),
    rounded: typeof output === typeof other ? undefined : toOperand(output),
  };
}

/** NaN where the two cannot be compared, which fails every one of these rules. */
function compare(value: unknown, other: Operand, numeric: boolean): number {
  const isNumber = isNumeric(value);
  if (isNumber && other.number !== undefined) return compareNumbers(value, other.number);
  if (typeOf(value) !== other.type) return NaN;
  return compareNumbers(sizeOf(value, isNumber), (numeric && other.number) || toQuantity(other.size));
}

function shown(comparison: Comparison, context: RuleContext): string {
  const { ref, bound } = comparison;
  if (bound !== undefined) return ref.text.trim();
  const other = context.get(ref);
  if (ref.many || other === undefined || other === null) return ref.text;
  const numeric = comparison.numeric || isNumeric(context.value);
  // Each row of a list may quote the same long value.
  const last = context.memo<{ other?: unknown; size?: string }>(`size ${numeric} ${ref.text}`, () => ({}));
  if (last.other !== other) Object.assign(last, { other, size: String(sizeOf(other, numeric)) });
  return last.size as string;
}

function ordered(
  holds: (order: number) => boolean,
  keyword: string,
): Omit<RuleDefinition<Comparison>, 'name' | 'message'> &
  Pick<RuleTraits<Comparison>, 'inline' | 'involves' | 'inPatch'> {
  return {
    parse: ([text]: readonly string[], field: FieldInfo) => ({
      ...measuredAs(field),
      ref: field.ref(text),
      bound: isNumeric(text) ? toQuantity(text) : undefined,
      rounds: mayRound(field),
    }),
    inPatch: 'ordering',
    involves: ({ ref, bound }) => (bound ? [] : [ref]),
    passes(value, { ref, bound, numeric, rounds }, context) {
      // The order must hold as the numbers were sent, and as they come out.
      const output = rounds ? rounded(value) : value;
      if (bound !== undefined)
        return [value, output].every((one) => isNumeric(one) && holds(compareNumbers(one, bound)));
      const other = context.get(ref);
      if (Number.isFinite(value) && Number.isFinite(other))
        return holds((value as number) - (other as number));
      const fits = (sent: Operand): boolean => {
        const theirs = sent.rounded && mayRound(context.factsOf(ref)) ? sent.rounded : sent;
        return holds(compare(value, sent, numeric)) && holds(compare(output, theirs, numeric));
      };
      return ref.many
        ? (other as unknown[]).some((row) => fits(toOperand(row)))
        : fits(context.about(ref, toOperand));
    },
    inline({ number, other, constant }, { ref, bound }) {
      if (number === undefined) return undefined;
      if (bound !== undefined) return js`${constant(holds)}(${number} - ${constant(bound.double)})`;
      const { value, known } = other(ref) ?? {};
      if (value === undefined || known === undefined) return undefined;
      const limit = js`Number.isFinite(${value}) ? ${value} : typeof ${value} === "string" ? ${constant(plainNumber)}(${value}, true) : NaN`;
      return js`${known} && ${constant(holds)}(${number} - (${limit}))`;
    },
    variant: (value, comparison) =>
      comparison.bound || isNumeric(value) ? 'numeric' : sizeKind(value, comparison),
    placeholders: (comparison) => ({ value: (context) => shown(comparison, context), other: comparison.ref }),
    jsonSchema: ({ bound }, type) =>
      Number.isFinite(bound?.double) && (type === 'number' || type === 'integer')
        ? { [keyword]: bound?.double }
        : undefined,
  };
}

export const orderRules = [
  builtIn({
    ...ordered((order) => order > 0, 'exclusiveMinimum'),
    name: 'gt',
    takes: ['field'],
    message: sizeMessages('more than :value'),
    doc: {
      summary: 'Above a number, or larger than another field of the same kind.',
      example: 'numeric|gt:other',
      with: { other: 5 },
      passes: 6,
      fails: 5,
    },
  }),
  builtIn({
    ...ordered((order) => order >= 0, 'minimum'),
    name: 'gte',
    takes: ['field'],
    message: sizeMessages('no less than :value'),
    doc: { summary: 'As `gt`, or equal.', example: 'numeric|gte:5', passes: 5, fails: 4 },
  }),
  builtIn({
    ...ordered((order) => order < 0, 'exclusiveMaximum'),
    name: 'lt',
    takes: ['field'],
    message: sizeMessages('less than :value'),
    doc: {
      summary: 'Below a number, or smaller than another field of the same kind.',
      example: 'string|lt:other',
      with: { other: 'abc' },
      passes: 'ab',
      fails: 'abc',
    },
  }),
  builtIn({
    ...ordered((order) => order <= 0, 'maximum'),
    name: 'lte',
    takes: ['field'],
    message: sizeMessages('no more than :value'),
    doc: { summary: 'As `lt`, or equal.', example: 'numeric|lte:5', passes: 5, fails: 6 },
  }),
] as const;
