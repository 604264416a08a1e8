import type { JsonSchema } from '../definition/rule.js';
import type { Check, Field } from '../plan/node.js';
import { addKeywords } from './combine.js';
import { canSay, type Dialect } from './dialect.js';
import { jsonTypes } from './json-type.js';
import type { Io } from './presence.js';

/** Their parameters name tables and columns, which are no business of an API's readers. */
const PRIVATE_PARAMETERS = new Set(['exists', 'unique', 'current_password', 'can']);

/** Whether `type`, `required`, `anyOf` or `default` already say all of it. */
function goesWithoutSaying({ rule, options, texts }: Check): boolean {
  if (options || rule.presence === 'default') return true;
  if (rule.lane) return texts.length === 0 || texts[0] === 'strict';
  return rule.name === 'required' || rule.name === 'present' || rule.name === 'file';
}

function inWords({ rule, texts }: Check): string {
  const bare = texts.length === 0 || PRIVATE_PARAMETERS.has(rule.name);
  return bare ? `\`${rule.name}\`` : `\`${rule.name}:${texts.join(',')}\``;
}

function defaultOf({ fallback, caster }: Field, type: string | undefined): unknown {
  const written = fallback?.();
  if (written === undefined || written === null) return written;
  const value = caster?.pure ? caster.rule.cast?.(written, caster.params, undefined as never) : written;
  if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  return type === 'string' && typeof value !== 'string' ? written : value;
}

/** What a field's own rules say, its children aside. Those that have no keywords go in the description. */
export function ruleKeywords(field: Field, io: Io, dialect: Dialect): JsonSchema {
  const types = jsonTypes(field, io);
  const [usual] = types;
  const schema: JsonSchema = usual === 'file' ? { type: 'string', format: 'binary' } : {};
  const unsaid: string[] = [];

  for (const check of field.checks) {
    const { type, ...keywords } = check.rule.jsonSchema?.(check.params, usual) ?? {};
    // Only a custom rule can know more about the type than `jsonTypes` does.
    if (usual === undefined || !check.builtIn) addKeywords(schema, { type });
    const entries = Object.entries(keywords);
    const known = entries.filter(([keyword, value]) => canSay({ [keyword]: value }, dialect));
    addKeywords(schema, Object.fromEntries(known));
    const said = (type !== undefined || entries.length > 0) && known.length === entries.length;
    if (!said && !goesWithoutSaying(check)) unsaid.push(inWords(check));
  }

  if (unsaid.length > 0) addKeywords(schema, { description: `Rules: ${[...new Set(unsaid)].join(', ')}.` });
  addKeywords(schema, { default: defaultOf(field, usual) });
  if (usual === undefined || usual === 'file') return schema;
  return addKeywords({ type: types.length === 1 || 'enum' in schema ? usual : types }, schema);
}
