import { EACH, type Segment } from '../base/path.js';
import type { RuleContext } from '../definition/context.js';
import {
  ruleCall,
  ruleObject,
  type AnyOfPart,
  type DynamicPart,
  type FieldRules,
  type NestedPart,
  type RuleSet,
} from '../definition/rule-set.js';
import { anyOfRule } from '../rules/logic/engine.js';
import {
  addFieldRules,
  addRules,
  childOf,
  emptyDraft,
  isCall,
  isRuleSet,
  namedKeys,
  type Draft,
  type KnownCall,
  type Origin,
  type Use,
} from './draft.js';
import { planField, type FieldDefaults } from './field.js';
import type { PlanNode } from './node.js';
import type { Registry } from './registry.js';
import { TreeNode } from './tree-node.js';

type Rules = FieldRules | RuleSet;

const NO_CHILDREN: readonly PlanNode[] = [];
const NOWHERE: readonly unknown[] = [];

/** Input decides how far a recursive DTO unfolds, so what a plan remembers of that must be bounded. */
const REMEMBERED_PER_PLAN = 512;
const REMEMBERED_PER_NODE = 8;

/** Turns one rule set into its tree. */
export class Planner {
  private remembered = 0;

  constructor(
    readonly registry: Registry,
    private readonly defaults: FieldDefaults,
  ) {}

  draft(
    rules: Rules,
    segments: readonly Segment[] = [],
    scope = 0,
    within = NOWHERE,
    sets?: Origin['sets'],
  ): Draft {
    const draft = emptyDraft(segments);
    addRules(draft, rules, { declared: segments, scope, within, sets }, this.registry);
    return draft;
  }

  /** The node at `segments`, from all drafts that speak of it: `items.0` also has the rules of `items.*`. */
  node(written: readonly Draft[], segments: readonly Segment[]): PlanNode {
    const [only] = written;
    if (
      written.length === 1 &&
      only.children === undefined &&
      segments.length > 0 &&
      only.uses.every(isCall)
    ) {
      const field = planField(segments, only.uses as Use<KnownCall>[], undefined, this.defaults);
      return new TreeNode(field, NO_CHILDREN, undefined, false);
    }
    const drafts = [...written];
    const uses = written.flatMap((draft) => draft.uses);
    const calls: Use<KnownCall>[] = [];
    let nested: NestedPart | undefined;
    let isDynamic = false;
    for (const [index, { part, origin }] of uses.entries()) {
      if (part.kind === 'call') calls.push({ part, origin });
      else if (part.kind === 'anyOf') calls.push({ part: this.anyOf(part, origin, segments), origin });
      else if (part.kind === 'dynamic') {
        isDynamic = true;
        for (const branch of part.branches ?? []) {
          this.node(
            [this.draft(branch, origin.declared, origin.scope, origin.within, origin.sets)],
            segments,
          );
        }
      } else if (uses.some((use) => isCall(use) && /^(?:array|list)$/.test(use.part.rule.gives ?? ''))) {
        const list = emptyDraft(origin.declared);
        const item = childOf(list, EACH);
        item.uses.push({ part, origin: { ...origin, declared: item.segments } });
        drafts.push(list);
      } else if (origin.within.includes(part.rules)) {
        const itself = ruleObject(part);
        uses[index] = { part: { kind: 'dynamic', choose: () => itself }, origin: { ...origin, within: [] } };
        isDynamic = true;
        nested = part;
      } else {
        const { declared, within } = origin;
        drafts.push(this.draft(part.rules(), declared, declared.length, [...within, part.rules]));
        nested = part;
      }
    }
    const below = (segment: Segment): Draft[] =>
      drafts.flatMap((draft) => draft.children?.get(segment) ?? []);
    const every = below(EACH);
    const keys = namedKeys(drafts);
    const children = keys.map((key) => this.node([...every, ...below(key)], [...segments, key]));
    const each = every.length > 0 ? this.node(every, [...segments, EACH]) : undefined;
    const isBareRoot = segments.length === 0 && uses.length === 0;
    const isParent = keys.length > 0 || each !== undefined || nested !== undefined || isBareRoot;
    const field = planField(segments, calls, isParent ? { keys, each: !!each } : undefined, this.defaults);
    const resolve = isDynamic ? this.resolver(written, uses, segments) : undefined;
    return new TreeNode(field, children, each, isParent, nested, resolve);
  }

  /**
   * The node for other rules at the place of `node`, keeping its children. That cannot be done, and gives
   * `undefined`, where either's rules bring children of their own or choose among them.
   */
  replan(node: PlanNode, old: Draft, rules: FieldRules): PlanNode | undefined {
    const { segments } = old;
    const draft = emptyDraft(segments);
    addFieldRules(draft, rules, { declared: segments, scope: 0, within: NOWHERE }, this.registry);
    if (old.children === undefined) return this.node([draft], segments);
    if (!draft.uses.every(isCall) || !old.uses.every(isCall)) return undefined;
    const contents = { keys: node.children.map(({ key }) => key), each: node.each !== undefined };
    const field = planField(segments, draft.uses as Use<KnownCall>[], contents, this.defaults);
    return new TreeNode(field, node.children, node.each, true);
  }

  private anyOf({ options }: AnyOfPart, origin: Origin, segments: readonly Segment[]): KnownCall {
    const nodes = options.map((rules) => {
      // As in Laravel, an alternative that is a rule set names its own fields.
      const scope = isRuleSet(rules) ? origin.declared.length : origin.scope;
      return this.node([this.draft(rules, origin.declared, scope, origin.within, origin.sets)], segments);
    });
    return ruleCall(anyOfRule, [], nodes) as KnownCall;
  }

  private resolver(
    written: readonly Draft[],
    uses: Use[],
    segments: readonly Segment[],
  ): PlanNode['resolve'] {
    const dynamic = uses.filter((use): use is Use<DynamicPart> => use.part.kind === 'dynamic');
    const contents = written.map((draft): Draft => ({ ...draft, uses: [] }));
    const seen: { choices: Rules[]; node: PlanNode }[] = [];
    return (context: RuleContext): PlanNode => {
      const choices = dynamic.map(({ part }) => part.choose(context));
      const known = seen.find((entry) => entry.choices.every((choice, index) => choice === choices[index]));
      if (known !== undefined) return known.node;
      const chosen = uses.map((use): Draft => {
        const index = dynamic.indexOf(use as Use<DynamicPart>);
        const { declared, scope, within } = use.origin;
        return index === -1
          ? { ...emptyDraft(declared), uses: [use] }
          : this.draft(choices[index], declared, scope, within, use.origin.sets);
      });
      const node = this.node([...contents, ...chosen], segments);
      if (seen.length < REMEMBERED_PER_NODE && this.remembered++ < REMEMBERED_PER_PLAN)
        seen.push({ choices, node });
      return node;
    };
  }
}
