import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import type { Result } from '../base/result.js';
import { getOwn, isThenable, type MaybePromise } from '../base/values.js';
import type { JsonSchema } from '../definition/rule.js';
import type { JsonSchemaOptions } from '../json-schema/to-json-schema.js';

export type ValidatingProps<T, Input = unknown> = StandardSchemaV1.Props<Input, T>;

export type StandardProps<T, Input = unknown> = ValidatingProps<T, Input> &
  StandardJSONSchemaV1.Props<Input, T>;

/** A path's keys, found by following the input, since a key may itself hold a dot. Indexes are numbers. */
function keysOf(path: string, input: unknown): PropertyKey[] {
  const parts = path === '' ? [] : path.split('.');
  const keys: PropertyKey[] = [];
  for (let start = 0, value = input; start < parts.length;) {
    let end = start + 1;
    while (
      end <= parts.length &&
      end - start < 8 &&
      getOwn(value, parts.slice(start, end).join('.')) === undefined
    )
      end++;
    const found = parts.slice(start, end).join('.');
    const key = end <= parts.length && getOwn(value, found) !== undefined ? found : parts[start];
    keys.push(Array.isArray(value) && /^\d+$/.test(key) ? Number(key) : key);
    value = getOwn(value, key);
    start = key === found ? end : start + 1;
  }
  return keys;
}

function toStandard<T>(result: Result<T>, input: unknown): StandardSchemaV1.Result<T> {
  if (result.valid) return { value: result.data };
  return {
    issues: result.errors.issues.map(({ message, path }) => ({ message, path: keysOf(path, input) })),
  };
}

export function standardProps<T>(run: (input: unknown) => MaybePromise<Result<T>>): ValidatingProps<T> {
  return {
    version: 1,
    vendor: 'nestjs-rulebase',
    validate(input) {
      const result = run(input);
      return isThenable(result) ? result.then((done) => toStandard(done, input)) : toStandard(result, input);
    },
  };
}

export function jsonSchemaConverter(
  toJsonSchema: (options: JsonSchemaOptions) => JsonSchema,
): StandardJSONSchemaV1.Converter {
  return {
    input: (options) => toJsonSchema({ target: options?.target as JsonSchemaOptions['target'], io: 'input' }),
    output: (options) =>
      toJsonSchema({ target: options?.target as JsonSchemaOptions['target'], io: 'output' }),
  };
}
