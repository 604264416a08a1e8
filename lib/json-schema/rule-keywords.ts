import type { JsonSchema } from '../definition/rule.js';
import type { Check, Field } from '../plan/node.js';
import { addKeywords } from './combine.js';
import { canSay, type Dialect } from './dialect.js';
import { jsonTypes } from './json-type.js';
import type { Io } from './presence.js';

/** Their parameters name tables, guards and abilities, which are no business of an API's readers. */
const PRIVATE_PARAMETERS = new Set(['exists', 'unique', 'current_password', 'can']);

/** `required`, `anyOf` and `format` say these, once the field is put in its place. */
const SAID_ELSEWHERE = new Set(['present', 'any_of', 'file']);

export function inWords({ rule, texts }: Check): string {
  const bare = texts.length === 0 || PRIVATE_PARAMETERS.has(rule.name);
  return bare ? `\`${rule.name}\`` : `\`${rule.name}:${texts.join(',')}\``;
}

function defaultOf({ fallback, computed, caster }: Field): unknown {
  const written = computed ? undefined : fallback?.();
  if (written === undefined) return undefined;
  // `boolean|default:0` is false. The casts of these types read nothing but the value.
  const isCast = caster?.rule.lane !== undefined && written !== null && written !== '';
  const value = isCast ? caster.rule.cast?.(written, caster.params, undefined as never) : written;
  return JSON.parse(JSON.stringify(value, (_key, part) => (typeof part === 'bigint' ? String(part) : part)));
}

/** What checks say of a value of these types. Those that have no keywords go in the description, after `unsaid`. */
export function checkKeywords(
  checks: readonly Check[],
  types: readonly string[],
  dialect: Dialect,
  unsaid = new Set<string>(),
): JsonSchema {
  const [usual] = types;
  const schema: JsonSchema = {};
  // An `enum` of the usual type would refuse the other spellings of its members.
  const isUsable = (keyword: string, value: unknown): boolean =>
    (keyword !== 'enum' || types.length < 2) && canSay({ [keyword]: value }, dialect);
  for (const check of checks) {
    if (check.rule.lastResort) continue;
    const keywords = check.rule.jsonSchema?.(check.params, usual);
    const entries = Object.entries(keywords ?? {});
    const known = entries.filter(([keyword, value]) => isUsable(keyword, value));
    addKeywords(schema, Object.fromEntries(known));
    const isSaid = keywords !== undefined && known.length === entries.length;
    if (!isSaid && !SAID_ELSEWHERE.has(check.rule.name)) unsaid.add(inWords(check));
  }
  if (schema.enum && schema.minLength === 1) delete schema.minLength;
  if (unsaid.size > 0) addKeywords(schema, { description: `Rules: ${[...unsaid].join(', ')}.` });

  if (usual === 'file') return addKeywords({ type: 'string', format: 'binary' }, schema);
  // A custom rule that names a type knows better than "text or a number".
  if (types.includes(schema.type as string)) return schema;
  return addKeywords(usual === undefined ? {} : { type: types.length === 1 ? usual : types }, schema);
}

/** What a field's own rules say, its children aside. */
export function ruleKeywords(field: Field, io: Io, dialect: Dialect): JsonSchema {
  // These casts leave nothing of the value that the rules judged.
  if (io === 'output' && field.caster?.builtIn === false) return {};
  if (io === 'output' && field.caster?.rule.name === 'date') return { type: 'string', format: 'date-time' };

  const conversions = new Set(io === 'input' ? field.conversions.map(inWords) : []);
  const schema = checkKeywords(field.checks, jsonTypes(field, io), dialect, conversions);
  return addKeywords(schema, { default: defaultOf(field) });
}
