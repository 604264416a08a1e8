import { RuleDefinitionError } from '../base/definition-error.js';
import { foldName } from '../definition/names.js';
import type { AnyRule } from '../definition/rule.js';
import type { Services } from '../definition/services.js';

/**
 * Built-in rules that `nestjs-rulebase/lite` has only when they are listed in its `rules` option.
 *
 * @example
 * compile({ born: 'required|date' }, { rules: [dates] });
 */
export interface RuleFamily {
  /** The name under which it is exported. */
  readonly family: string;
  /** Each rule under every spelling of its names. */
  readonly byName: ReadonlyMap<string, AnyRule>;
  /** Throws a `RuleDefinitionError` for an option that these rules cannot use. */
  readonly checkOptions?: (options: Services) => void;
  /** What to write for the words of other libraries. `lite` leaves that to the type checker. */
  readonly borrowedWords?: Readonly<Record<string, string>>;
}

const BUILT_IN = new Set<AnyRule>();

export function defineFamily(
  family: string,
  rules: readonly AnyRule[],
  checkOptions?: RuleFamily['checkOptions'],
): RuleFamily {
  const byName = new Map<string, AnyRule>();
  for (const rule of rules) {
    BUILT_IN.add(rule);
    for (const name of [rule.name, ...(rule.aliases ?? [])]) byName.set(name, rule).set(foldName(name), rule);
  }
  return { family, byName, checkOptions };
}

export function isFamily(entry: unknown): entry is RuleFamily {
  return (entry as RuleFamily | undefined)?.byName instanceof Map && !('name' in (entry as object));
}

export function isBuiltIn(rule: AnyRule): boolean {
  return BUILT_IN.has(rule);
}

const REMARKS: Readonly<Record<string, string>> = {
  extras: ' The family "formats" has it too.',
  database: ' Most forms leave this rule to the route.',
};

/** The error of `lite` for something in a family that it was not given. */
export function leftOut(what: string, family: string): RuleDefinitionError {
  return new RuleDefinitionError(
    `${what} is in the family "${family}". Import that from 'nestjs-rulebase/lite', and list it in the "rules" ` +
      `option.${REMARKS[family] ?? ''}`,
  );
}
