import type { RuleObject } from '../definition/rule-set.js';
import type { Several } from '../rules/builders/arguments.js';
import { callRule, type Argument } from '../rules/builders/text.js';
import { BASIC_NAMES, FAMILY_NAMES } from '../rules/names.js';
import type { DerivedBuilders } from './derived-types.js';

function camelCase(name: string): string {
  return name.replace(/_(.)/g, (_match, letter: string) => letter.toUpperCase());
}

export function deriveBuilders(): DerivedBuilders {
  const builders: Record<string, unknown> = {};
  for (const rule of [BASIC_NAMES, ...Object.values(FAMILY_NAMES)].join(' ').split(' ')) {
    const names = rule.split('/');
    const build = (...args: Several<Argument>): RuleObject => callRule(names[0], args);
    for (const name of names) builders[camelCase(name)] = build;
  }
  return builders as unknown as DerivedBuilders;
}
