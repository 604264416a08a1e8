import { RuleDefinitionError } from '../base/definition-error.js';
import { getOwn } from '../base/values.js';
import { distance, foldName, nearestName } from '../definition/names.js';
import type { AnyRule } from '../definition/rule.js';
import { leftOut } from '../rules/family.js';
import { FAMILY_NAMES } from '../rules/names.js';

/** What to write for a word of another library. The twin of `Advice` in lib/infer/check.ts. */
function adviceFor(
  word: string,
  rules: readonly AnyRule[],
  borrowed: object | undefined,
): string | undefined {
  const same = rules.find(({ name, aliases = [] }) => [name, ...aliases].map(foldName).includes(word));
  const advice = (getOwn(borrowed, word) as string | undefined) ?? (same && `Did you mean "${same.name}"?`);
  return advice ?? (word.startsWith('is') ? adviceFor(word.slice(2), rules, borrowed) : undefined);
}

function explain(name: string, rules: readonly AnyRule[], borrowed: object | undefined): string {
  // `z.string()` and `@IsString()` without their punctuation.
  const word = foldName(name).replace(/^(?:z?\.|@)|\(.*/g, '');
  const advice = adviceFor(word, rules, borrowed);
  if (advice === undefined && /[/")$]/.test(name)) {
    return (
      'If it is the rest of a parameter that holds "|", write that rule as an element of its own, as in ' +
      "['required', 'regex:/a|b/'], or use a builder such as Rule.in()."
    );
  }
  const nearest = nearestName(
    name,
    rules.map((rule) => rule.name),
  );
  const isNear = distance(word.slice(0, 40), foldName(nearest)) <= word.length / 2;
  const hint = advice ?? (isNear ? `Did you mean "${nearest}"?` : '');
  return `${hint} A custom rule must be listed in the "rules" option.`.trimStart();
}

/** Says what to do about a name that is not among these rules. */
export function unknownRuleError(
  name: string,
  rules: readonly AnyRule[],
  borrowed: object | undefined,
): RuleDefinitionError {
  for (const [family, names] of Object.entries(FAMILY_NAMES)) {
    if (names.split(/[ /]/).map(foldName).includes(foldName(name))) return leftOut(`"${name}"`, family);
  }
  return new RuleDefinitionError(`unknown rule "${name}". ${explain(name, rules, borrowed)}`);
}
