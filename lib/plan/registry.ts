import { RuleDefinitionError } from '../base/definition-error.js';
import { foldName, nearestName } from '../definition/names.js';
import type { AnyRule, RuleDefinition } from '../definition/rule.js';
import type { RuleClass } from '../definition/rule-set.js';
import { isFamily, type RuleFamily } from '../rules/builders/family.js';
import { allRules } from '../rules/index.js';

export type Instantiate = (type: RuleClass) => RuleDefinition<unknown>;

export { isBuiltIn } from '../rules/builders/family.js';

export function builtInNamed(name: string): AnyRule {
  return allRules.byName.get(name) as AnyRule;
}

/** Tells a rule class from a closure. `passes` may be an instance property, so the source is the last resort. */
export function isRuleClass(item: object): item is RuleClass {
  const prototype = (item as { prototype?: object }).prototype;
  if (typeof item !== 'function' || prototype === undefined) return false;
  return 'passes' in prototype || /^class\b/.test(Function.prototype.toString.call(item));
}

/** The rules that one engine knows. A custom rule goes before a built-in one of the same name. */
export class Registry {
  private readonly custom = new Map<string, AnyRule>();

  constructor(
    rules: readonly (RuleFamily | RuleDefinition<unknown> | RuleClass)[],
    private readonly instantiate: Instantiate = (type) => new type(),
  ) {
    for (const entry of new Set(rules)) {
      if (isFamily(entry)) continue;
      const rule = this.adopt(entry);
      const name = foldName(rule.name);
      if (this.custom.has(name)) {
        throw new RuleDefinitionError(`Two custom rules are named "${rule.name}". Rename one of them.`);
      }
      this.custom.set(name, rule);
    }
  }

  /** A custom rule as it was written, made ready for use. */
  adopt(entry: RuleDefinition<unknown> | RuleClass): AnyRule {
    const rule = typeof entry === 'function' ? this.instantiate(entry) : entry;
    if (typeof rule?.name === 'string' && typeof (rule.passes ?? rule.passesAll) === 'function') return rule;
    const what = typeof entry === 'function' ? `The class ${entry.name}` : `A value of type ${typeof entry}`;
    throw new RuleDefinitionError(
      `${what} is not a rule. A rule has a name, a passes() method and a message.`,
    );
  }

  find(name: string): AnyRule {
    const custom = this.custom.size > 0 ? this.custom.get(foldName(name)) : undefined;
    const rule = custom ?? allRules.byName.get(name) ?? allRules.byName.get(foldName(name.replace(/^\|/, '')));
    if (rule !== undefined) return rule;
    if (/[/")$]/.test(name)) {
      throw new RuleDefinitionError(
        `unknown rule "${name}". If it is the rest of a parameter that holds "|", write that rule as an ` +
          "element of its own, as in ['required', 'regex:/a|b/'], or use a builder such as Rule.in().",
      );
    }
    const names = [...this.custom.values(), ...allRules.byName.values()].map((known) => known.name);
    throw new RuleDefinitionError(
      `unknown rule "${name.trim()}". Did you mean "${nearestName(name, names)}"? ` +
        'A custom rule must be listed in the "rules" option.',
    );
  }
}
