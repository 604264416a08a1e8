import type { RuleSet } from '../definition/rule-set.js';
import type { CheckedEach } from '../infer/check.js';
import type { Flat } from '../infer/cost.js';

type Over<Base, Later> = string extends keyof Base | keyof Later
  ? RuleSet
  : Flat<Omit<Base, keyof Later> & Later>;

export type Merged<Sets> = Sets extends readonly [infer Base, infer Next, ...infer Later]
  ? Merged<[Over<Base, Next>, ...Later]>
  : Sets extends readonly [infer Only]
    ? Only
    : RuleSet;

/**
 * The fields of all these rule sets. Where two have the same path, the later one's rules replace the earlier's.
 *
 * @example
 * const order = merge(address, { note: 'string|max:500' });
 */
export function merge<const Sets extends readonly RuleSet[]>(...ruleSets: CheckedEach<Sets>): Merged<Sets>;
export function merge(...ruleSets: RuleSet[]): RuleSet {
  return Object.fromEntries(ruleSets.flatMap(Object.entries));
}
