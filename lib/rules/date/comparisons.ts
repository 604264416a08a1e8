import { type BuiltIn, builtIn, type RuleDoc } from '../../definition/rule.js';
import { parseBound } from './bound.js';
import { orderCode } from './inline.js';
import { type Holds, isInOrder } from './order.js';

function comparison<const Name extends string>(
  name: Name,
  holds: Holds,
  message: string,
  doc: RuleDoc,
): BuiltIn<Name, readonly ['text+'], undefined, undefined, []> {
  return builtIn({
    name,
    takes: ['text+'],
    parse: parseBound,
    inPatch: name === 'date_equals' ? undefined : 'ordering',
    involves: ({ ref }) => (ref ? [ref] : []),
    passes: (value, bound, context) => isInOrder(holds, value, bound, context),
    inline: (at, bound) => orderCode(holds, at, bound),
    message,
    placeholders: ({ ref, text }) => ({ date: ref ?? text }),
    doc,
  });
}

export const after = comparison(
  'after',
  (instant, bound) => instant > bound,
  'The :attribute field needs a date later than :date.',
  {
    summary:
      'Later, by a second or more, than a date, another field, or words that are resolved on each validation: ' +
      '`now`, `today`, `tomorrow`, `next week` (seven days on), `last friday`, `+1 day`, `in 2 days`, `a month ago`, ' +
      '`first day of next month`. A day with no time is its midnight. It passes if the other field is empty. ' +
      'A misspelt word is a definition error. As in Laravel, a field named by one letter needs rules of its own to be meant.',
    example: 'date|after:start',
    with: { start: '2026-01-05' },
    passes: '2026-01-06',
    fails: '2026-01-05',
  },
);

export const afterOrEqual = comparison(
  'after_or_equal',
  (instant, bound) => instant >= bound,
  'The :attribute field needs a date no earlier than :date.',
  {
    summary: 'Like `after`, but the same moment passes.',
    example: 'date|after_or_equal:2026-01-05',
    passes: '2026-01-05',
    fails: '2026-01-04',
  },
);

export const before = comparison(
  'before',
  (instant, bound) => instant < bound,
  'The :attribute field needs a date earlier than :date.',
  {
    summary:
      'Earlier than a date, another field or words, as for `after`. As in Laravel, it fails if the other field is ' +
      'empty, unless this one has `date_format`.',
    example: 'date|before:18 years ago',
    passes: '1990-05-17',
    fails: '2990-05-17',
  },
);

export const beforeOrEqual = comparison(
  'before_or_equal',
  (instant, bound) => instant <= bound,
  'The :attribute field needs a date no later than :date.',
  {
    summary: 'Like `before`, but the same moment passes. `today` is midnight, so this afternoon is later.',
    example: 'date|before_or_equal:2026-01-05',
    passes: '2026-01-05',
    fails: '2026-01-05 09:30',
  },
);

export const dateEquals = comparison(
  'date_equals',
  (instant, bound) => instant === bound,
  'The :attribute field needs the same date as :date.',
  {
    summary: 'The same second, not merely the same day, as a date, another field or words.',
    example: 'date|date_equals:2026-01-05',
    passes: '5 January 2026',
    fails: '2026-01-05 09:30',
  },
);
