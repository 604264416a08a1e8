import { isRecord } from '../base/values.js';
import type { JsonSchema } from '../definition/rule.js';
import type { Field } from '../plan/node.js';
import { either } from './combine.js';

// A field's keywords hold for its value once it is converted. These widen them to what may be sent.

function inAnyCase(text: string): string {
  const letters = [...text].map((letter) => {
    const forms = [...new Set([letter.toLowerCase(), letter.toUpperCase(), letter])];
    if (forms.length === 1) return letter.replace(/[$()*+.?[\\\]^{|}]/, '\\$&');
    return `[${forms.filter((form) => [...form].length === 1).join('')}]`;
  });
  return letters.join('');
}

/** Applies a change to a schema of text, or of a list of texts. */
function ofTexts(schema: JsonSchema, change: (schema: JsonSchema) => JsonSchema): JsonSchema {
  const changed = change(schema);
  if (isRecord(changed.items)) changed.items = ofTexts(changed.items, change);
  for (const keyword of ['anyOf', 'allOf']) {
    const inner = changed[keyword] as JsonSchema[] | undefined;
    if (inner) changed[keyword] = inner.map((each) => ofTexts(each, change));
  }
  return changed;
}

function caseless({
  pattern: _pattern,
  not: _not,
  contains: _contains,
  enum: members,
  ...rest
}: JsonSchema): JsonSchema {
  if (!Array.isArray(members)) return rest;
  const texts = members.filter((member) => typeof member === 'string');
  if (texts.length === 0) return { ...rest, enum: members };
  return { ...rest, pattern: `^(?:${texts.map(inAnyCase).join('|')})$` };
}

/** Text that is not yet composed is longer, and has marks that stand alone. */
function uncomposed({
  maxLength: _length,
  pattern: _pattern,
  enum: members,
  ...rest
}: JsonSchema): JsonSchema {
  if (!Array.isArray(members)) return rest;
  const apart = members.map((member) => (typeof member === 'string' ? member.normalize('NFD') : member));
  return { ...rest, enum: [...new Set([...members, ...apart])] };
}

const orText = (schema: JsonSchema): JsonSchema => either(schema, { type: 'string' });

const WIDENINGS: Readonly<Record<string, (schema: JsonSchema) => JsonSchema>> = {
  to_lower: (schema) => ofTexts(schema, caseless),
  to_upper: (schema) => ofTexts(schema, caseless),
  normalize: (schema) => ofTexts(schema, uncomposed),
  split: orText,
  parse_json: orText,
};

/** The schema of what a field's conversions turn into a value of this schema. */
export function beforeConversions(schema: JsonSchema, { conversions }: Field): JsonSchema {
  const names = new Set(conversions.map(({ rule }) => rule.name).reverse());
  if (names.has('to_lower')) names.delete('to_upper');
  return [...names].reduce((widened, name) => WIDENINGS[name]?.(widened) ?? widened, schema);
}
