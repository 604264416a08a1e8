import { js } from '../../base/code.js';
import { builtIn } from '../../definition/rule.js';
import {
  allFilled,
  anyPresent,
  conditional,
  equals,
  givenAndEquals,
  not,
  type FieldCondition,
} from './conditions.js';

/** These rules fail when the field is to be left out, and that is never reported. */
const excluding = { excludes: true, message: '' } as const;

function never(): boolean {
  return false;
}

function excludingWhen<Params>(
  condition: FieldCondition<Params>,
): typeof excluding & ReturnType<typeof conditional<Params>> {
  return {
    ...excluding,
    ...conditional(condition, never),
    excludesIf: (at, params) => condition.gives?.(true, at, params),
  };
}

export const excludeRules = [
  builtIn({
    ...excluding,
    passes: never,
    excludesIf: () => js`true`,
    name: 'exclude',
    takes: [],
    presence: 'absent',
    doc: {
      summary: 'Left out of the output. The rules after it, and those of its children, are skipped.',
      example: 'exclude|integer',
      passes: 'x',
    },
  }),
  builtIn({
    ...excludingWhen(givenAndEquals),
    name: 'exclude_if',
    takes: ['field', 'text+'],
    presence: 'excludable',
    doc: {
      summary: '`exclude` when another field is one of these values.',
      example: 'exclude_if:other,a|integer',
      with: { other: 'a' },
      passes: 'x',
    },
  }),
  builtIn({
    ...excludingWhen(not(equals)),
    name: 'exclude_unless',
    takes: ['field', 'text+'],
    presence: 'excludable',
    doc: {
      summary: '`exclude` unless another field is one of these values.',
      example: 'exclude_unless:other,b|integer',
      with: { other: 'a' },
      passes: 'x',
    },
  }),
  builtIn({
    ...excludingWhen(anyPresent),
    name: 'exclude_with',
    takes: ['field+'],
    presence: 'excludable',
    doc: {
      summary: '`exclude` when any of these fields is present.',
      example: 'exclude_with:other|integer',
      with: { other: 'a' },
      passes: 'x',
    },
  }),
  builtIn({
    ...excludingWhen(not(allFilled)),
    name: 'exclude_without',
    takes: ['field+'],
    presence: 'excludable',
    doc: {
      summary: '`exclude` when any of these fields is empty.',
      example: 'exclude_without:a,c|integer',
      with: { a: 1, b: 2 },
      passes: 'x',
    },
  }),
] as const;
