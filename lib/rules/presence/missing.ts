import { builtIn } from '../../definition/rule.js';
import { allPresent, anyPresent, conditional, equals, not } from './conditions.js';

function isMissing(value: unknown): boolean {
  return value === undefined;
}

export const missingRules = [
  builtIn({
    passes: isMissing,
    name: 'missing',
    takes: [],
    implicit: true,
    presence: 'absent',
    message: 'The :attribute field has to be left out.',
    doc: { summary: 'Not given at all.', example: 'missing', passes: undefined, fails: null },
  }),
  builtIn({
    ...conditional(equals, isMissing),
    name: 'missing_if',
    takes: ['field', 'text+'],
    inPatch: 'prohibition',
    implicit: true,
    message: 'The :attribute field has to be left out when :other is :value.',
    doc: {
      summary: '`missing` when another field is one of these values.',
      example: 'missing_if:other,a',
      with: { other: 'a' },
      passes: undefined,
      fails: 'x',
    },
  }),
  builtIn({
    ...conditional(not(equals), isMissing),
    name: 'missing_unless',
    takes: ['field', 'text+'],
    inPatch: 'prohibition',
    implicit: true,
    message: 'The :attribute field has to be left out unless :other is :value.',
    doc: {
      summary: '`missing` unless another field is one of these values.',
      example: 'missing_unless:other,b',
      with: { other: 'a' },
      passes: undefined,
      fails: 'x',
    },
  }),
  builtIn({
    ...conditional(anyPresent, isMissing),
    name: 'missing_with',
    takes: ['field+'],
    inPatch: 'prohibition',
    implicit: true,
    message: 'The :attribute field has to be left out when any of these is sent: :values.',
    doc: {
      summary: '`missing` when any of these fields is present.',
      example: 'missing_with:a,c',
      with: { a: 1, b: 2 },
      passes: undefined,
      fails: 'x',
    },
  }),
  builtIn({
    ...conditional(allPresent, isMissing),
    name: 'missing_with_all',
    takes: ['field+'],
    inPatch: 'prohibition',
    implicit: true,
    message: 'The :attribute field has to be left out when all of these are sent: :values.',
    doc: {
      summary: '`missing` when all of these fields are present.',
      example: 'missing_with_all:a,b',
      with: { a: 1, b: 2 },
      passes: undefined,
      fails: 'x',
    },
  }),
] as const;
