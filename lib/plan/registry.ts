import { RuleDefinitionError } from '../base/definition-error.js';
import { builtInName, foldName } from '../definition/names.js';
import type { AnyRule, RuleDefinition } from '../definition/rule.js';
import type { RuleClass } from '../definition/rule-set.js';
import { basicRules } from '../rules/families/basic.js';
import { isFamily, type RuleFamily } from '../rules/family.js';
import { uncompromised } from '../rules/password/password.js';
import { unknownRuleError } from './unknown-rule.js';

export type Instantiate = (type: RuleClass) => RuleDefinition<unknown>;

/** One of the rules that every entry has. */
export function builtInNamed(name: string): AnyRule {
  return basicRules.byName.get(name) as AnyRule;
}

/**
 * The rules that one engine knows: the basic ones, and the families and custom rules that it is given. A custom
 * rule goes before a built-in one of the same name.
 */
export class Registry {
  private readonly custom = new Map<string, AnyRule>();
  private readonly families: RuleFamily[] = [];

  constructor(
    rules: readonly (RuleFamily | RuleDefinition<unknown> | RuleClass)[],
    private readonly instantiate: Instantiate = (type) => new type(),
  ) {
    for (const entry of new Set(rules)) {
      if (isFamily(entry)) this.families.push(entry);
      else this.add(this.adopt(entry));
    }
    // Last, since a family may have more of a rule than this has.
    this.families.push(basicRules);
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
    const rule = (this.custom.size > 0 ? this.custom.get(foldName(name)) : undefined) ?? this.builtIn(name);
    if (rule !== undefined) return rule;
    if (name === builtInName('uncompromised')) return uncompromised;
    // The pipe is that of `builtInName`.
    const bare = name.replace(/^\|/, '').trim();
    const respelt = this.builtIn(foldName(bare));
    if (respelt !== undefined) return respelt;
    const known = [this.custom, ...this.families.map(({ byName }) => byName)].flatMap((rules) => [
      ...rules.values(),
    ]);
    throw unknownRuleError(bare, known, this.families[0].borrowedWords);
  }

  private builtIn(name: string): AnyRule | undefined {
    for (const { byName } of this.families) {
      const rule = byName.get(name);
      if (rule !== undefined) return rule;
    }
    return undefined;
  }

  private add(rule: AnyRule): void {
    const name = foldName(rule.name);
    if (this.custom.has(name)) {
      throw new RuleDefinitionError(`Two custom rules are named "${rule.name}". Rename one of them.`);
    }
    this.custom.set(name, rule);
  }
}
