import { describe, expect, it } from 'vitest';
import { compile, defineRule, Rule, RuleDefinitionError, type RuleSet } from '../../lib/core.js';
import { ruleObject, type NestedPart } from '../../lib/definition/rule-set.js';
import type { JsonSchemaOptions } from '../../lib/json-schema/to-json-schema.js';
import { acceptor, TARGETS } from './ajv.js';

const schemaOf = (rules: RuleSet, options?: JsonSchemaOptions) => compile(rules).toJsonSchema(options);
const fieldOf = (value: RuleSet[string], options?: JsonSchemaOptions) =>
  (schemaOf({ value }, options).properties as Record<string, unknown>).value;

describe('toJsonSchema', () => {
  it('writes a nested rule set', () => {
    const rules = {
      status: 'required|in:draft,published',
      note: 'nullable|string|max:20',
      'tags.*': 'integer|distinct',
      items: 'required|array|max:3',
      'items.*.qty': 'required|integer|between:1,9',
      'address.city': 'required|string|min:2',
    };
    expect(schemaOf(rules)).toEqual({
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      type: 'object',
      properties: {
        status: { type: 'string', enum: ['draft', 'published'] },
        note: { type: ['string', 'null'], maxLength: 20 },
        tags: {
          type: 'array',
          uniqueItems: true,
          items: { type: 'integer', description: 'Rules: `distinct`.' },
        },
        items: {
          type: 'array',
          minItems: 1,
          maxItems: 3,
          items: {
            type: 'object',
            properties: { qty: { type: 'integer', minimum: 1, maximum: 9 } },
            required: ['qty'],
          },
        },
        address: {
          type: 'object',
          properties: { city: { type: 'string', minLength: 2 } },
          required: ['city'],
        },
      },
      required: ['status', 'items', 'address'],
    });
  });

  it('describes the rules that it cannot say, without naming tables', () => {
    expect(fieldOf('required_if:kind,a|string|different:other|unique:secret_table,email')).toEqual({
      type: 'string',
      description: 'Rules: `required_if:kind,a`, `different:other`, `unique`.',
    });
    expect(fieldOf('required|image|max:100')).toEqual({
      type: 'string',
      format: 'binary',
      description: 'Rules: `image`, `max:100`.',
    });
  });

  it('lists members that JSON cannot hold in words', () => {
    expect(fieldOf(Rule.in([1n, 2n] as never))).toEqual({ description: 'Rules: `in:1,2`.' });
  });

  it('keeps both of two rules that use one keyword', () => {
    const accepts = acceptor(schemaOf({ value: 'string|regex:/^a/|regex:/z$/|max:5|max:3' }));
    expect(['abz', 'ab', 'bz', 'abbz'].map((value) => accepts({ value }))).toEqual([
      true,
      false,
      false,
      false,
    ]);
  });

  it('tells the input from the output', () => {
    const rules = {
      page: 'integer|default:1',
      on: 'boolean|default:0',
      at: 'date',
      id: 'bigint',
      gone: 'exclude',
    };
    expect(schemaOf(rules)).not.toHaveProperty('required');
    expect(schemaOf(rules, { io: 'output', target: 'openapi-3.0' })).toEqual({
      type: 'object',
      properties: {
        page: { type: 'integer', default: 1 },
        on: { type: 'boolean', default: false },
        at: { type: 'string', format: 'date-time' },
        id: { type: 'integer' },
      },
      required: ['page', 'on'],
      additionalProperties: false,
    });
  });

  it('refuses unknown keys where the rules do, but for a confirmation', () => {
    const accepts = acceptor(
      compile({ pin: 'required|string|confirmed' }, { unknown: 'reject' }).toJsonSchema(),
    );
    expect(accepts({ pin: 'a', pin_confirmation: 'a' })).toBe(true);
    expect(accepts({ pin: 'a' })).toBe(false);
    expect(accepts({ pin: 'a', pin_confirmation: 'a', other: 1 })).toBe(false);
  });

  it('respells for OpenAPI 3.0, and describes what that cannot say', () => {
    const target = 'openapi-3.0';
    expect(fieldOf('nullable|numeric|gt:0|min:-1|lt:9|max:5', { target })).toEqual({
      type: 'number',
      nullable: true,
      minimum: 0,
      exclusiveMinimum: true,
      maximum: 5,
    });
    expect(fieldOf('array', { target })).toEqual({ type: 'array', items: {} });
    expect(fieldOf('array:a,b', { target })).toEqual({ type: 'object', description: 'Rules: `array:a,b`.' });
  });

  it('takes the keywords of a custom rule, or else its name', () => {
    const even = { name: 'even', passes: () => true, message: '' };
    const said = defineRule({ ...even, jsonSchema: () => ({ type: 'integer', multipleOf: 2 }) });
    expect(fieldOf(said)).toEqual({ type: 'integer', multipleOf: 2 });
    expect(fieldOf(['integer', even])).toEqual({ type: 'integer', description: 'Rules: `even`.' });
  });

  it('says what it can of rules that are chosen for each value', () => {
    expect(fieldOf(['string', Rule.when((input) => input.draft, 'nullable', 'required')])).toEqual({
      type: ['string', 'null'],
      description: 'Its rules depend on the input.',
    });
  });

  it.each(TARGETS)('refers back to a DTO that holds itself, in %s', (target) => {
    const tree: NestedPart = {
      kind: 'nested',
      rules: () => ({
        name: 'required|string',
        parent: ['nullable', ruleObject(tree)],
        kids: ['array', ruleObject(tree)],
      }),
    };
    const accepts = acceptor(schemaOf({ root: ruleObject(tree) }, { target }), target);
    const deep = (leaf: object) => ({
      root: { name: 'a', parent: null, kids: [{ name: 'b', parent: leaf }] },
    });
    expect([{}, deep({ name: 'c' }), deep({ name: 1 }), deep({})].map((data) => accepts(data))).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });

  it('treats any key as a name', () => {
    const { properties } = schemaOf(
      { ['__proto__']: 'integer', type: 'string', 'a\\.b': 'boolean' },
      { target: 'draft-07' },
    );
    expect(Object.keys(properties as object)).toEqual(['__proto__', 'type', 'a.b']);
  });

  it('refuses a target that it does not know', () => {
    expect(() => schemaOf({}, { target: 'draft-04' as never })).toThrow(RuleDefinitionError);
  });
});
