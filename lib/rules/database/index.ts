import type { FieldRef } from '../../definition/context.js';
import { builtIn } from '../../definition/rule.js';
import { judge } from './batch.js';
import { parseQuery } from './parse.js';
import type { DatabaseQuery } from './query.js';

const involves = ({ filters }: DatabaseQuery): FieldRef[] =>
  filters.flatMap(({ operand }) => ('field' in operand ? [operand.field] : []));

const existsRule = builtIn({
  name: 'exists',
  needs: 'database',
  takes: ['text+'],
  parse: (params, field, payload) => parseQuery('exists', params, field, payload),
  passesAll: judge,
  involves,
  message: 'The :attribute field matches no record.',
  doc: {
    summary:
      'A record has this value: `exists:table,column`, then `column,value` pairs. Beside `array`, every item has one.',
    example: 'exists:users,email',
    passes: 'taken@example.com',
    fails: 'free@example.com',
  },
});

const uniqueRule = builtIn({
  name: 'unique',
  needs: 'database',
  takes: ['text+'],
  parse: (params, field, payload) => parseQuery('unique', params, field, payload),
  passesAll: judge,
  involves,
  message: 'This :attribute is already taken.',
  doc: {
    summary:
      'No record has this value: `unique:table,column,ignoreValue,ignoreColumn`, then `column,value` pairs.',
    example: 'unique:users,email',
    passes: 'free@example.com',
    fails: 'taken@example.com',
  },
});

export const databaseRules = [existsRule, uniqueRule] as const;
