import { compareNumbers, isNumeric, toQuantity, type Quantity } from '../../base/decimal.js';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { isFilled } from '../../base/values.js';
import type { FieldRef } from '../../definition/context.js';
import { builtIn } from '../../definition/rule.js';
import { asRounded, conditional, equals, otherIs, type FieldCondition } from './conditions.js';

const ORDERS: Readonly<Record<string, (order: number) => boolean>> = {
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

interface Comparison {
  readonly match: ReturnType<typeof equals.parse>;
  readonly ref: FieldRef;
  readonly operator: string;
  /** Set for the operators that order. */
  readonly bound: Quantity | undefined;
}

/** An empty field compares with nothing, so not even `!=` holds for it. */
const compares: FieldCondition<Comparison> = {
  parse([path, operator, text], field) {
    const orders = operator in ORDERS;
    if (orders && !isNumeric(text))
      throw new RuleDefinitionError(`${operator} takes a number, not "${text}".`);
    const bound = orders ? toQuantity(text) : undefined;
    return { match: equals.parse([path, text], field), ref: field.ref(path), operator, bound };
  },
  holds({ match, ref, operator, bound }, context) {
    if (bound !== undefined) {
      return otherIs(ref, context, (other) =>
        [other, asRounded(other, ref, context)].some(
          (one) => isNumeric(one) && ORDERS[operator](compareNumbers(one, bound)),
        ),
      );
    }
    return otherIs(ref, context, isFilled) && equals.holds(match, context) === (operator === '=');
  },
  involves: ({ ref }) => [ref],
  placeholders: ({ ref, operator, match }) => ({ other: ref, operator, value: match.texts[0] }),
};

export const requiredWhenRule = builtIn({
  ...conditional(compares, isFilled),
  name: 'required_when',
  takes: ['field', '=<|<=|>|>=|=|!=', 'text'],
  inPatch: 'requirement',
  implicit: true,
  message: 'The :attribute field needs a value when :other :operator :value.',
  doc: {
    summary:
      'Required when another field is filled and compares so: `<`, `<=`, `>`, `>=` a number, or `=`, `!=` a value.',
    example: 'required_when:age,<=,18',
    with: { age: 16 },
    passes: 'x',
    fails: undefined,
  },
});
