import { isFilled } from '../../base/values.js';
import type { FieldRef, RuleContext } from '../../definition/context.js';
import { builtIn, type RuleDefinition, type RuleTraits } from '../../definition/rule.js';
import { toBoolean } from '../number/booleans.js';
import { anyFilled, otherIs } from './conditions.js';

type Group = readonly FieldRef[];

/** An unticked box is not given, whether it arrives as `false` or, in a `boolean` field, as "0" or "off". */
function isGiven(ref: FieldRef, context: RuleContext): boolean {
  const isBoolean = context.factsOf(ref)?.has('boolean') === true;
  return otherIs(
    ref,
    context,
    (other) => isFilled(other) && (isBoolean ? toBoolean(other) : other) !== false,
  );
}

function group(
  min: number,
  max: number,
): Omit<RuleDefinition<Group>, 'name' | 'message'> & Pick<RuleTraits<Group>, 'involves' | 'reportsOn'> {
  return {
    implicit: true,
    parse: anyFilled.parse,
    placeholders: anyFilled.placeholders,
    involves: anyFilled.involves,
    reportsOn: (refs) => refs,
    passes(_value, refs, context) {
      const given = refs.filter((ref) => isGiven(ref, context)).length;
      return given >= min && given <= max;
    },
  };
}

export const groupRules = [
  builtIn({
    ...group(1, 1),
    name: 'exactly_one_of',
    takes: ['field', 'field+'],
    message: 'Give exactly one of: :values.',
    doc: {
      summary:
        'Exactly one of these fields is given; `false` and empty values are not. Reports on each of them.',
      example: 'exactly_one_of:value,other',
      with: { other: false },
      passes: 0,
      fails: null,
    },
  }),
  builtIn({
    ...group(1, Infinity),
    name: 'at_least_one_of',
    takes: ['field', 'field+'],
    message: 'Give at least one of: :values.',
    doc: {
      summary: 'One or more of these fields are given.',
      example: 'at_least_one_of:value,other',
      passes: 'x',
      fails: '',
    },
  }),
  builtIn({
    ...group(0, 1),
    name: 'at_most_one_of',
    takes: ['field', 'field+'],
    inPatch: 'requirement',
    message: 'Give no more than one of: :values.',
    doc: {
      summary: 'One of these fields is given, or none.',
      example: 'at_most_one_of:value,other',
      with: { other: 'a' },
      passes: '',
      fails: 'x',
    },
  }),
] as const;
