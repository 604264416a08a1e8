import { getOwn, isContainer, isRecord } from '../../base/values.js';
import type { Shape } from '../../definition/context.js';
import { builtIn, type JsonSchema } from '../../definition/rule.js';

function strangeKeys(value: unknown, keys: readonly string[]): string[] {
  return isContainer(value) ? Object.keys(value).filter((key) => !keys.includes(key)) : [];
}

function hasShape(value: unknown, shape: Shape | undefined): boolean {
  return Array.isArray(value) ? shape !== 'record' : shape !== 'list' && isRecord(value);
}

function onlyKeysSchema(keys: readonly string[]): JsonSchema {
  return keys.length === 0 ? {} : { propertyNames: { enum: [...new Set(keys)] } };
}

export const containerRules = [
  builtIn({
    name: 'array',
    takes: ['text*'],
    gives: 'array',
    parse: (keys, { shape }) => ({ keys, shape, anyKeys: keys.length === 0 }),
    passes: (value, { keys, shape, anyKeys }) =>
      hasShape(value, shape) && (anyKeys || strangeKeys(value, keys).length === 0),
    inline: ({ lane }, { anyKeys }) => (anyKeys && (lane === 'list' || lane === 'record')) || undefined,
    variant: (value, { shape }) =>
      hasShape(value, shape) ? 'keys' : shape === 'record' ? 'object' : undefined,
    jsonSchema: ({ keys }) => onlyKeysSchema(keys),
    message: {
      '': 'The :attribute field must be a list.',
      object: 'The :attribute field must be an object.',
      keys: 'The :attribute field may have these keys only: :values.',
    },
    doc: {
      summary:
        'A list; or an object, if the field has named children or rules about keys. Parameters are its only keys.',
      example: 'array',
      passes: ['a'],
      fails: { a: 1 },
    },
  }),
  builtIn({
    name: 'list',
    takes: [],
    gives: 'list',
    lane: 'list',
    passes: (value) => Array.isArray(value),
    jsonSchema: () => ({}),
    message: 'The :attribute field must be a list.',
    doc: { summary: 'A list.', example: 'list', passes: ['a'], fails: 'a' },
  }),
  builtIn({
    name: 'object',
    aliases: ['map'],
    takes: [],
    gives: 'record',
    lane: 'record',
    passes: isRecord,
    jsonSchema: () => ({}),
    message: 'The :attribute field must be an object.',
    doc: {
      summary: 'An object. `*` below it walks its keys.',
      example: 'object',
      passes: { a: 1 },
      fails: ['a'],
    },
  }),
  builtIn({
    name: 'array_keys',
    takes: ['text+'],
    gives: 'keyed',
    passes: (value, keys) => isContainer(value) && strangeKeys(value, keys).length === 0,
    placeholders: (keys) => ({ unexpected: ({ value }) => strangeKeys(value, keys).join(', ') }),
    jsonSchema: onlyKeysSchema,
    message: 'The :attribute field may have these keys only: :values.',
    doc: { summary: 'Has no keys but these.', example: 'array_keys:a,b', passes: { a: 1 }, fails: { c: 1 } },
  }),
  builtIn({
    name: 'required_array_keys',
    takes: ['text+'],
    gives: 'keyed',
    passes: (value, keys) => isContainer(value) && keys.every((key) => getOwn(value, key) !== undefined),
    message: 'The :attribute field needs all of these keys: :values.',
    doc: {
      summary: 'Has all of these keys.',
      example: 'required_array_keys:a',
      passes: { a: 1 },
      fails: { b: 1 },
    },
  }),
  builtIn({
    name: 'in_array_keys',
    takes: ['text+'],
    gives: 'keyed',
    passes: (value, keys) => isContainer(value) && keys.some((key) => getOwn(value, key) !== undefined),
    message: 'The :attribute field needs one or more of these keys: :values.',
    doc: {
      summary: 'Has one or more of these keys.',
      example: 'in_array_keys:a,b',
      passes: { b: 1 },
      fails: { c: 1 },
    },
  }),
] as const;
