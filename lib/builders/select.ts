import { RuleDefinitionError } from '../base/definition-error.js';
import type { RuleSet } from '../definition/rule-set.js';
import { flatten, type Among, type Several } from '../rules/builders/arguments.js';

type Lineage<Path> = Path extends `${infer First}.${infer Rest}`
  ? First | `${First}.${Lineage<Rest>}`
  : Path & string;

/** The paths of a rule set, and the parents that they imply. */
export type PathOf<Rules> = Lineage<keyof Rules>;

type Within<Path> = Path | `${Path & string}.${string}`;

type Only<Rules, Paths> = { [Path in keyof Rules as Path & Paths]: Rules[Path] } & {};

export type Picked<Rules, Paths> = string extends keyof Rules
  ? Rules
  : Only<Rules, Lineage<Paths> | Extract<keyof Rules, Within<Paths>>>;

type Leaves<Paths, All = Paths> = Paths extends string
  ? [Extract<All, `${Paths}.${string}`>] extends [never]
    ? Paths
    : never
  : never;

export type Omitted<Rules, Paths> = string extends keyof Rules
  ? Rules
  : Only<Rules, Lineage<Exclude<Leaves<keyof Rules>, Within<Paths>>> | (keyof Rules & number)>;

function isWithin(path: string, parent: string): boolean {
  return path === parent || path.startsWith(`${parent}.`);
}

/** A mistyped path would leave in a field that was meant to be left out. */
function known(ruleSet: RuleSet, paths: Several<string>): string[] {
  const all = Object.keys(ruleSet);
  const chosen = flatten(paths);
  const stray = chosen.find((parent) => !all.some((path) => isWithin(path, parent)));
  if (stray === undefined) return chosen;
  throw new RuleDefinitionError(`The rules have no field "${stray}". They have: ${all.join(', ')}.`);
}

function only(ruleSet: RuleSet, keeps: (path: string) => boolean): RuleSet {
  return Object.fromEntries(Object.entries(ruleSet).filter(([path]) => keeps(path)));
}

/**
 * Just these fields, with what they hold and the parents that hold them.
 *
 * @example
 * const rename = pick(product, 'name', 'slug');
 */
export function pick<const Rules extends RuleSet, const Paths extends Several<PathOf<Rules>>>(
  ruleSet: Rules,
  ...paths: Paths
): Picked<Rules, Among<Paths>>;
export function pick(ruleSet: RuleSet, ...paths: Several<string>): RuleSet {
  const picked = known(ruleSet, paths);
  return only(ruleSet, (path) => picked.some((other) => isWithin(path, other) || isWithin(other, path)));
}

/**
 * All fields but these and what they hold. A parent that loses all its fields goes too, or it would come
 * out whole, with them in it.
 *
 * @example
 * const profile = omit(user, 'role', 'password');
 */
export function omit<const Rules extends RuleSet, const Paths extends Several<PathOf<Rules>>>(
  ruleSet: Rules,
  ...paths: Paths
): Omitted<Rules, Among<Paths>>;
export function omit(ruleSet: RuleSet, ...paths: Several<string>): RuleSet {
  const omitted = known(ruleSet, paths);
  const all = Object.keys(ruleSet);
  const leaves = all.filter(
    (path) =>
      !omitted.some((other) => isWithin(path, other)) && !all.some((other) => other.startsWith(`${path}.`)),
  );
  return only(ruleSet, (path) => leaves.some((leaf) => isWithin(leaf, path)));
}
