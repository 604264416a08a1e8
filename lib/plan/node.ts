import type { FieldFacts, FieldRef, RuleContext, Shape } from '../definition/context.js';
import type { AnyRule } from '../definition/rule.js';
import type { NestedPart } from '../definition/rule-set.js';

/** One rule on one field. */
export interface Check {
  readonly rule: AnyRule;
  /** The parameters as written. */
  readonly texts: readonly string[];
  /** The parameters as the rule's `parse` made them. */
  readonly params: unknown;
  readonly builtIn: boolean;
  /** Known to answer with a promise. A custom rule may also do so unannounced. */
  readonly async: boolean;
  /** A built-in rule that needs only the value and answers at once. */
  readonly pure: boolean;
  /** The alternatives of `Rule.anyOf`, each planned at the field's own path. */
  readonly options: readonly PlanNode[] | undefined;
  /** The last message template made for it; only the messages layer looks inside. */
  template: unknown;
}

/** What a field's rules come to. */
export interface Field extends FieldFacts {
  readonly checks: readonly Check[];
  /** Those of the checks that have `options`. */
  readonly choices: readonly Check[];
  /** The check whose `cast` makes the output. */
  readonly caster: Check | undefined;
  readonly bail: boolean;
  readonly sometimes: boolean;
  readonly nullable: boolean;
  readonly trim: boolean;
  /** Makes the value of `default`. */
  readonly fallback: (() => unknown) | undefined;
  /** The container that the field must be, if any. */
  readonly shape: Shape | undefined;
  /** Whether that comes from its children alone, so that `null` counts as absent. */
  readonly implied: boolean;
  /** Parses the path of another field, as this field's parameters are parsed. */
  refTo(path: string): FieldRef;
}

/** A rule set as a tree. Nodes are never changed, so plans can share them. */
export interface PlanNode {
  /** The key in the parent; `*` for the parent's `each`, and `''` for the root. */
  readonly key: string;
  readonly field: Field;
  /** Named children, in the order written. Each already has the rules of `each` too. */
  readonly children: readonly PlanNode[];
  readonly each: PlanNode | undefined;
  /** Keys that `unknown` leaves alone: the children's, and their confirmations. */
  readonly known: ReadonlySet<string>;
  /** Whether its value is taken apart and rebuilt, rather than coming out whole. */
  readonly isParent: boolean;
  /** Set on a nested DTO: its children are checked only when it is there. */
  readonly nested: NestedPart | undefined;
  /**
   * Set where the rules depend on the value, or a DTO holds itself: gives the node that really applies.
   * The rest of this node then has only what is known without a value.
   */
  readonly resolve: ((context: RuleContext) => PlanNode) | undefined;
}
