import { builtIn } from '../../definition/rule.js';
import { allPresent, anyPresent, conditional, equals, isPresent, not } from './conditions.js';

export const presentRules = [
  builtIn({
    passes: isPresent,
    name: 'present',
    takes: [],
    implicit: true,
    presence: 'present',
    inline: ({ lane }) => lane !== 'absent' || undefined,
    message: 'The :attribute field has to be sent.',
    doc: { summary: 'Given, even if empty.', example: 'present', passes: '', fails: undefined },
  }),
  builtIn({
    ...conditional(equals, isPresent),
    name: 'present_if',
    takes: ['field', 'text+'],
    implicit: true,
    message: 'The :attribute field has to be sent when :other is :value.',
    doc: {
      summary: '`present` when another field is one of these values.',
      example: 'present_if:other,a',
      with: { other: 'a' },
      passes: '',
      fails: undefined,
    },
  }),
  builtIn({
    ...conditional(not(equals), isPresent),
    name: 'present_unless',
    takes: ['field', 'text+'],
    implicit: true,
    message: 'The :attribute field has to be sent unless :other is :value.',
    doc: {
      summary: '`present` unless another field is one of these values.',
      example: 'present_unless:other,b',
      with: { other: 'a' },
      passes: '',
      fails: undefined,
    },
  }),
  builtIn({
    ...conditional(anyPresent, isPresent),
    name: 'present_with',
    takes: ['field+'],
    implicit: true,
    message: 'The :attribute field has to be sent along with any of: :values.',
    doc: {
      summary: '`present` when any of these fields is.',
      example: 'present_with:a,c',
      with: { a: 1, b: 2 },
      passes: '',
      fails: undefined,
    },
  }),
  builtIn({
    ...conditional(allPresent, isPresent),
    name: 'present_with_all',
    takes: ['field+'],
    implicit: true,
    message: 'The :attribute field has to be sent when all of these are: :values.',
    doc: {
      summary: '`present` when all of these fields are.',
      example: 'present_with_all:a,b',
      with: { a: 1, b: 2 },
      passes: '',
      fails: undefined,
    },
  }),
] as const;
