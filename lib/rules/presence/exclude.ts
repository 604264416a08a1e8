import { builtIn } from '../../definition/rule.js';
import { allFilled, anyPresent, conditional, equals, givenAndEquals, not } from './conditions.js';

/** These rules fail when the field is to be left out, and that is never reported. */
const excluding = { excludes: true, message: '' } as const;

function never(): boolean {
  return false;
}

export const excludeRules = [
  builtIn({
    ...excluding,
    passes: never,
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
    ...excluding,
    ...conditional(givenAndEquals, never),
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
    ...excluding,
    ...conditional(not(equals), never),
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
    ...excluding,
    ...conditional(anyPresent, never),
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
    ...excluding,
    ...conditional(not(allFilled), never),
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
