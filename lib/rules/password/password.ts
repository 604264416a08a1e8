import type { MaybePromise } from '../../base/values.js';
import { builtIn } from '../../definition/rule.js';

/** Whether a password is known from a leak, or how many times it was seen in one. */
export type LeakCheck = (password: string) => MaybePromise<boolean | number>;

export interface LeakParams {
  readonly isLeaked: LeakCheck;
  readonly threshold: number;
}

const NEEDS = {
  letters: [/\p{L}/u],
  mixed: [/\p{Lu}/u, /\p{Ll}/u],
  numbers: [/\p{N}/u],
  symbols: [/[\p{Z}\p{S}\p{P}]/u],
};

export type Need = keyof typeof NEEDS;

const message = {
  letters: 'The :attribute field needs a letter.',
  mixed: 'The :attribute field needs both a capital and a small letter.',
  numbers: 'The :attribute field needs a digit.',
  symbols: 'The :attribute field needs a symbol.',
  uncompromised: 'This :attribute is known from a data leak. Choose another.',
};

export const password = builtIn({
  name: 'password',
  takes: ['=letters|mixed|numbers|symbols'],
  gives: 'string',
  parse: ([need]) => need as Need,
  passes: (value, need) => typeof value === 'string' && NEEDS[need].every((pattern) => pattern.test(value)),
  variant: (_value, need) => need,
  message,
  doc: {
    summary:
      'Text that holds a letter, both cases, a digit or a symbol, in any script. `Rule.password()` chains them.',
    example: 'password:mixed',
    passes: 'Correct horse',
    fails: 'correct horse',
  },
});

/** It needs a function, so no string names it. As a batch rule it is never asked about a password that failed. */
export const uncompromised = builtIn({
  name: 'password',
  takes: ['=uncompromised'],
  parse: (_params, _field, payload) => payload as LeakParams,
  passesAll: (items) =>
    Promise.all(
      items.map(async ({ value, params: { isLeaked, threshold } }) => {
        const seen = await isLeaked(value as string);
        return seen === false || (typeof seen === 'number' && seen <= threshold);
      }),
    ),
  variant: () => 'uncompromised',
  message,
});
