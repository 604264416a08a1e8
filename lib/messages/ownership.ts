import type { FieldFacts, RuleContext } from '../definition/context.js';
import type { MessageTable } from './table.js';

// Keys are dotted text, so `size.string` and `id.required` can each be read in two ways: as a field and its rule,
// or as a rule and its variant, a locale and a rule. The rule set's fields decide.

/** The top-level field of this name, if the rule set has one. */
export type FieldFinder = (name: string) => FieldFacts | undefined;

const SIZES = ['numeric', 'string', 'array', 'file'];

export function fieldsAround(context: RuleContext): FieldFinder {
  return (name) => {
    const facts = context.factsOf({ text: name, segments: [name], many: false });
    // A `*` answers to any name.
    return facts?.segments[0] === name ? facts : undefined;
  };
}

/** No field has messages for all four sizes, so such a group comes from a language file. */
function hasAllSizes(table: MessageTable, group: string): boolean {
  return SIZES.every((size) => table.has(`${group}.${size}`));
}

/** Whether the keys under `prefix` and `name` are a rule's variants or a whole language, whatever the fields. */
export function isLanguageFile(table: MessageTable, prefix: string, name: string): boolean {
  return hasAllSizes(table, prefix + name) || hasAllSizes(table, `${prefix}${name}.min`);
}

/** Whether a prefix such as `id.` is a field's name here, and so not a locale. */
export function isFieldPrefix(table: MessageTable, prefix: string, fields: FieldFinder): boolean {
  const name = prefix.slice(0, -1);
  return name !== '' && fields(name) !== undefined && !isLanguageFile(table, '', name);
}

/** Whether a key such as `size.string` names a field and one of its rules, and so not a rule's variant. */
export function isFieldKey(table: MessageTable, prefix: string, key: string, fields: FieldFinder): boolean {
  const [name, rule] = key.split('.');
  return rule !== undefined && fields(name)?.has(rule) === true && !isLanguageFile(table, prefix, name);
}
