import type { Blank, FieldFacts, FieldRef, RuleContext, Shape } from '../definition/context.js';
import type { AnyRule } from '../definition/rule.js';
import type { DynamicPart, NestedPart, VariantPart } from '../definition/rule-set.js';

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
  /** From `Rule.message`. */
  readonly message: string | undefined;
  /** The last message templates made for it; only the messages layer looks inside. */
  template: unknown;
}

/** A node that stands in for another, for some values. The fields in it find each other's rules through it. */
export interface Home {
  node: PlanNode;
  readonly outer: Home | undefined;
  /** False for one that is made for a single value. */
  isKept: boolean;
}

/** What a field's rules come to. */
export interface Field extends FieldFacts {
  readonly checks: readonly Check[];
  /** Those of the checks that have `options`. */
  readonly choices: readonly Check[];
  /** The check whose `cast` makes the output. */
  readonly caster: Check | undefined;
  /** The rules that `convert` the value before all checks, in the order written. They are not among the checks. */
  readonly conversions: readonly Check[];
  /** What changes the output at last, in the order written. The `params` of each are a `TransformPart`. */
  readonly transforms: readonly Check[];
  readonly blank: Blank;
  readonly bail: boolean;
  /** Set by `sometimes`, and by `partial()`. */
  readonly sometimes: boolean;
  /** Whether it never comes out, as under `prohibited`. */
  readonly withheld: boolean;
  readonly nullable: boolean;
  readonly trim: boolean;
  /** Makes the value of `default`. */
  readonly fallback: (() => unknown) | undefined;
  /** Whether `fallback` is the user's function, which may give another value each time. */
  readonly computed: boolean;
  /** Whether all three of Laravel's input options are set. */
  readonly asLaravel: boolean;
  /** Whether a lone value of a form stands for a list of one. */
  readonly wrapsLone: boolean;
  /** The longest list that stands for an object, as in PHP; -1 for none. */
  readonly listAsObject: number;
  readonly home: Home | undefined;
  /** The container that the field must be, if any. */
  readonly shape: Shape | undefined;
  /** Whether that comes from its children alone, so that `null` counts as absent. */
  readonly implied: boolean;
  /** Parses the path of another field, as this field's parameters are parsed. */
  refTo(path: string): FieldRef;
}

/** The choice that `Rule.variant` makes. */
export interface Variant {
  /** The child that holds the tag. */
  readonly tag: PlanNode;
  /** For each tag, the whole node: the field's own rules, the tag and the option's fields. */
  readonly options: ReadonlyMap<string, PlanNode>;
  /** One of `options`, without planning the others. */
  option(tag: string): PlanNode | undefined;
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
  /** Set on a shape or a DTO: its children are checked only when it is there. */
  readonly nested: NestedPart | undefined;
  /** The shape or variant that describes its contents, where nothing else adds to them. */
  readonly model: NestedPart | VariantPart | undefined;
  /**
   * Set where it has `each`, and rules of its own that depend on how many items come out, or also on what they
   * are. Those rules see the container as `weighed` gives it.
   */
  readonly weighs: 'count' | 'items' | undefined;
  /** The rules of its keys, planned at the path of `each`. */
  readonly keys: PlanNode | undefined;
  /** Whether any rule at or below it, as far as that is known without a value, answers with a promise. */
  readonly isAsync: boolean;

  /** The node of which this is a copy with other parameters, or else itself. The two share their generated code. */
  readonly original: PlanNode;
  /** That code; only the compiler looks inside. */
  code: unknown;

  // Each of these gives the node that really applies; they are asked in this order.

  /** Set where the rules depend on the value. The rest of this node has only what is known without one. */
  readonly resolve: ((context: RuleContext) => PlanNode) | undefined;
  /** The rules that `resolve` asks. */
  readonly dynamic: readonly DynamicPart[] | undefined;
  /**
   * Set where a shape or a variant stands inside itself, and this node lacks its fields. It gives the node that all
   * such levels share, whose paths start at the rule set that holds it.
   */
  readonly unfold: (() => PlanNode) | undefined;
  /** This node itself applies where the tag names no option, and then fails at the tag. */
  readonly variant: Variant | undefined;
}
