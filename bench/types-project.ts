/** One field, as this library, Zod and TypeScript write it. */
interface Field {
  readonly rules: Readonly<Record<string, string>>;
  /** Whether the rules are code, and no rule string. */
  readonly isCode?: boolean;
  readonly zod: string;
  readonly type: string;
  readonly optional?: boolean;
}

/** `n` varies the limits, the members and the nested keys. */
const KINDS: readonly ((n: number) => Field)[] = [
  (n) => ({ rules: { '': `required|string|max:${n}` }, zod: `z.string().min(1).max(${n})`, type: 'string' }),
  (n) => ({ rules: { '': `required|email|max:${n}` }, zod: `z.email().max(${n})`, type: 'string' }),
  (n) => ({
    rules: { '': `required|integer|between:1,${n}` },
    zod: `z.int().min(1).max(${n})`,
    type: 'number',
  }),
  (n) => ({
    rules: { '': `integer|min:1|default:${n}` },
    zod: `z.int().min(1).default(${n})`,
    type: 'number',
  }),
  (n) => ({
    rules: { '': `nullable|numeric|max:${n}` },
    zod: `z.number().max(${n}).nullish()`,
    type: 'number | null',
    optional: true,
  }),
  (n) => ({
    rules: { '': `required|in:a${n},b${n},c${n}` },
    zod: `z.enum(['a${n}', 'b${n}', 'c${n}'])`,
    type: `'a${n}' | 'b${n}' | 'c${n}'`,
  }),
  () => ({ rules: { '': 'boolean' }, zod: 'z.boolean().optional()', type: 'boolean', optional: true }),
  () => ({ rules: { '': 'required|date' }, zod: 'z.coerce.date()', type: 'Date' }),
  () => ({ rules: { '': 'required|uuid' }, zod: 'z.uuid()', type: 'string' }),
  (n) => ({
    rules: { '': `array|max:${n}`, '.*': `string|max:${n}` },
    zod: `z.array(z.string().max(${n})).max(${n}).optional()`,
    type: 'string[]',
    optional: true,
  }),
  (n) => ({
    rules: { [`.city${n}`]: `required|string|max:${n}`, '.zip': 'string|size:5' },
    zod: `z.object({ city${n}: z.string().min(1).max(${n}), zip: z.string().length(5).optional() })`,
    type: `{ city${n}: string; zip?: string }`,
  }),
  (n) => ({
    rules: { '': 'required|array', [`.*.sku${n}`]: 'required|string', '.*.qty': `required|integer|max:${n}` },
    zod: `z.array(z.object({ sku${n}: z.string().min(1), qty: z.int().max(${n}) })).min(1)`,
    type: `{ sku${n}: string; qty: number }[]`,
  }),
];

const composed = (code: string, zod: string, type: string): Field => ({
  rules: { '': code },
  isCode: true,
  zod,
  type,
});

/** Five fields in eight are made with a builder. */
const COMPOSED: typeof KINDS = [
  ...KINDS.slice(0, 3),
  (n) =>
    composed(
      `['required', Rule.shape({ city${n % 5}: 'required|string', zip: 'string' })]`,
      `z.object({ city${n % 5}: z.string().min(1), zip: z.string().optional() })`,
      `{ city${n % 5}: string; zip?: string }`,
    ),
  (n) =>
    composed(
      `['required|array', Rule.each('string|max:${n}')]`,
      `z.array(z.string().max(${n})).min(1)`,
      'string[]',
    ),
  (n) =>
    composed(
      `['required|array', Rule.each({ sku${n}: 'required|string', qty: 'required|integer' })]`,
      `z.array(z.object({ sku${n}: z.string().min(1), qty: z.int() })).min(1)`,
      `{ sku${n}: string; qty: number }[]`,
    ),
  (n) =>
    composed(
      `['required', Rule.variant('is', { a: { x${n}: 'required|string' }, b: { y: 'required|integer' } })]`,
      `z.discriminatedUnion('is', [z.object({ is: z.literal('a'), x${n}: z.string().min(1) }), z.object({ is: z.literal('b'), y: z.int() })])`,
      `{ is: 'a'; x${n}: string } | { is: 'b'; y: number }`,
    ),
  () =>
    composed(
      `['required|string', Rule.transform((text: string) => text.length)]`,
      'z.string().min(1).transform((text) => text.length)',
      'number',
    ),
];

const SETS = 200;
const FIELDS = 20;

type Named = readonly [name: string, field: Field];

const DIALECTS = {
  rulebase: {
    imports: `import { compile, Rule, type Infer } from 'nestjs-rulebase/core';`,
    schema: (fields: readonly Named[]): string => {
      const lines = fields.flatMap(([name, { rules, isCode }]) =>
        Object.entries(rules).map(([rest, text]) => `'${name}${rest}': ${isCode ? text : `'${text}'`},`),
      );
      return `compile({\n${lines.join('\n')}\n})`;
    },
    infer: 'Infer',
  },
  zod: {
    imports: `import * as z from 'zod';`,
    schema: (fields: readonly Named[]): string =>
      `z.object({\n${fields.map(([name, { zod }]) => `${name}: ${zod},`).join('\n')}\n})`,
    infer: 'z.infer',
  },
};

export type Library = keyof typeof DIALECTS;

/**
 * A module of 200 schemas with 20 fields each. Every inferred type is assigned to the type written by hand
 * and back, so the compiler must work all of it out, and both libraries must arrive at the same.
 * `variety` is how many different field names and parameters the project has. No two schemas are alike.
 */
export function projectFor(library: Library, variety: number, isComposed = false): string {
  const kinds = isComposed ? COMPOSED : KINDS;
  const { imports, schema, infer } = DIALECTS[library];
  const sets = Array.from({ length: SETS }, (_, set) => {
    const fields = Array.from({ length: FIELDS }, (_, field): Named => {
      const n = ((set * FIELDS + field) % variety) + 2;
      return [`field${n}`, kinds[(set + field * (1 + (set % 5))) % kinds.length](n)];
    });
    const members = fields.map(([name, { type, optional }]) => `${name}${optional ? '?' : ''}: ${type};`);
    return `const schema${set} = ${schema(fields)};
type Inferred${set} = ${infer}<typeof schema${set}>;
interface Written${set} { ${members.join(' ')} }
export const there${set} = (data: Inferred${set}): Written${set} => data;
export const back${set} = (data: Written${set}): Inferred${set} => data;`;
  });
  return [imports, ...sets].join('\n');
}
