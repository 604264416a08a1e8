import { isContainer, textOf } from '../../base/values.js';
import type { FieldInfo, RuleContext } from '../../definition/context.js';
import { builtIn, type JsonSchema } from '../../definition/rule.js';
import { toBoolean } from '../number/booleans.js';
import { mayRound, rounded } from '../number/rounding.js';
import { looseKey } from './loose.js';

interface Members {
  readonly texts: readonly string[];
  /** The members as a builder gave them, or else `texts`. */
  readonly values: readonly unknown[];
  /** Beside `array` or `list`, the rule is about each item. */
  readonly ofItems: boolean;
  /** Made for long lists only: a few comparisons are quicker than a hash. */
  readonly positions: ReadonlyMap<string, number> | undefined;
}

const SHORT_LIST = 8;

/** As PHP casts a scalar to text. */
export function spell(value: unknown): string | undefined {
  if (value === true) return '1';
  return value === false || value === null ? '' : textOf(value);
}

function toMembers(texts: readonly string[], field: FieldInfo, payload: unknown): Members {
  const values = (payload as readonly unknown[] | undefined) ?? texts;
  const positions =
    texts.length > SHORT_LIST ? new Map(texts.map((text, index) => [text, index])) : undefined;
  return { texts, values, ofItems: field.has('array') || field.has('list'), positions };
}

function positionOf(value: unknown, { texts, values, positions }: Members): number {
  const exact = typeof value === 'string' || values === texts ? -1 : values.indexOf(value);
  if (exact !== -1) return exact;
  const text = typeof value === 'string' ? value : spell(value);
  if (text === undefined) return -1;
  if (positions !== undefined) return positions.get(text) ?? -1;
  for (let index = 0; index < texts.length; index++) if (texts[index] === text) return index;
  return -1;
}

function isMember(value: unknown, members: Members): boolean {
  if (!members.ofItems || !isContainer(value)) return positionOf(value, members) !== -1;
  return Object.values(value).every((item) => positionOf(item, members) !== -1);
}

function toMember(value: unknown, members: Members): unknown {
  if (typeof value === 'string' && members.values === members.texts) return value;
  if (Array.isArray(value)) return value.map((item) => toMember(item, members));
  if (!isContainer(value)) return members.values[positionOf(value, members)];
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, toMember(item, members)]));
}

function enumOf({ texts, values }: Members, type: string | undefined): unknown[] {
  if (type === 'string') return [...new Set(texts)];
  const members =
    type === 'integer' || type === 'number' ? values.map(Number).filter(Number.isFinite) : values;
  return [...new Set(members)];
}

function membersSchema(members: Members, type: string | undefined): JsonSchema | undefined {
  if (members.values.some((value) => typeof value === 'bigint')) return undefined;
  const schema = { enum: enumOf(members, type) };
  if (schema.enum.length === 0 || type === 'boolean' || type === 'object') return undefined;
  return type === 'array' ? { items: schema } : schema;
}

/** What `not_in` refuses: its members, and whatever the field's type converts to one of them. */
interface Outsiders extends Members {
  /** What a value has in common with its other spellings, beside a type that needs no context to say. */
  readonly keyOf: ((value: unknown) => unknown) | undefined;
  readonly keys: ReadonlySet<unknown> | undefined;
  /** Whether the field has some other type that converts. */
  readonly isCast: boolean;
}

function toOutsiders(texts: readonly string[], field: FieldInfo, payload: unknown): Outsiders {
  const isNumber = field.has('integer') || field.has('numeric') || field.has('bigint');
  const numberKey = mayRound(field) ? (value: unknown): unknown => looseKey(rounded(value)) : looseKey;
  const keyOf = isNumber ? numberKey : field.has('boolean') ? toBoolean : undefined;
  const keys = keyOf && new Set(texts.map(keyOf).filter((key) => key !== undefined));
  return { ...toMembers(texts, field, payload), keyOf, keys, isCast: keyOf === undefined && field.casts };
}

function isOutsider(value: unknown, outsiders: Outsiders, context: RuleContext): boolean {
  if (isMember(value, outsiders)) return true;
  if (outsiders.keyOf !== undefined) return outsiders.keys?.has(outsiders.keyOf(value)) === true;
  if (!outsiders.isCast) return false;
  const keyOf = (output: unknown): unknown => (output instanceof Date ? looseKey(output) : output);
  // A member is refused as it is written, and as the field would convert it.
  const casts = context.memo(
    outsiders,
    () => new Set(outsiders.texts.map((text) => keyOf(context.cast(text)))),
  );
  const { output } = context;
  return casts.has(keyOf(output)) || (!isContainer(output) && isMember(output, outsiders));
}

const membership = {
  parse: toMembers,
  passes: isMember,
  cast: toMember,
  texts: ({ texts, positions }: Members) => (positions === undefined ? texts : undefined),
  keepsText: ({ texts, values }: Members) => values.every((value, index) => value === texts[index]),
  precedence: 10,
  jsonSchema: membersSchema,
};

export const membershipRules = [
  builtIn({
    ...membership,
    name: 'in',
    aliases: ['allowed'],
    takes: ['text+'],
    gives: 'member',
    message: 'The :attribute field must be one of: :values.',
    doc: {
      summary: 'One of these values. Beside `array`, every item is.',
      example: 'in:draft,published',
      passes: 'draft',
      fails: 'Draft',
    },
  }),
  builtIn({
    ...membership,
    name: 'enum',
    takes: ['text+'],
    gives: 'member',
    message: 'The :attribute field must be one of: :values.',
    doc: {
      summary: 'As `in`; what `Rule.enum(Status)` reports.',
      example: 'enum:on,off',
      passes: 'on',
      fails: 'up',
    },
  }),
  builtIn({
    name: 'not_in',
    takes: ['text+'],
    parse: toOutsiders,
    passes: (value, outsiders, context) => !isOutsider(value, outsiders, context),
    isPure: ({ isCast }) => !isCast,
    jsonSchema: (members, type) =>
      type === 'string' && members.texts.length > 0
        ? { not: { enum: [...new Set(members.texts)] } }
        : undefined,
    message: 'The :attribute field has a value that is not allowed.',
    doc: {
      summary:
        'None of these values, as sent or as converted. For the items of a list, write it on `list.*`.',
      example: 'not_in:root,admin',
      passes: 'guest',
      fails: 'root',
    },
  }),
] as const;
