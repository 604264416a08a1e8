import { EACH } from '../base/path.js';
import { isRuleSet, type FieldRules, type RuleObject, type RuleSet } from '../definition/rule-set.js';
import { parsePath } from '../syntax/path.js';
import { isCall, type Draft } from './draft.js';
import type { PlannedField } from './field.js';
import { gapsOf, type Gap } from './gap.js';
import type { PlanNode } from './node.js';
import { isSameOutline, outlineOf, type Outline } from './outline.js';
import type { Planner } from './planner.js';
import { TreeNode } from './tree-node.js';
import { differInParams, type Variance } from './variance.js';

/** Where one entry of a rule set went. */
interface Slot {
  readonly draft: Draft;
  /** At each level, the index among the children, or -1 for `each`. */
  readonly route: readonly number[];
  readonly gaps: readonly Gap[];
  /** The node that it had at first. */
  readonly node: PlanNode;
  /** Whether its rules bring others of their own, as a shape or `Rule.when` does. */
  readonly isOpen: boolean;
  /** The ways in which it has changed: the position of a gap, or `WHOLLY`. */
  readonly seen: number[];
}

const WHOLLY = -1;

/** Lists are copied, so that changing one later cannot pass for the same rules. */
function snapshot(rules: unknown): unknown {
  return Array.isArray(rules) ? rules.map(snapshot) : rules;
}

function isUnchanged(rules: unknown, before: unknown): boolean {
  if (!Array.isArray(rules) || !Array.isArray(before) || rules.length !== before.length) return false;
  return rules.every((item, index) => item === before[index] || isUnchanged(item, before[index]));
}

function stepInto(node: PlanNode, step: number): PlanNode {
  return step === -1 ? (node.each as PlanNode) : node.children[step];
}

/**
 * A planned rule set, from which one with the same paths is planned by redoing only the entries that differ.
 * That is how a `rules()` that embeds an id costs one field per request, and not the whole rule set.
 */
export class Blueprint {
  readonly plan: PlanNode;
  /** What the plans that `adapt` has given so far may differ in. It is replaced when that grows. */
  variance: Variance | undefined;
  /** What the plan weighs, in fields. */
  readonly size: number;
  private readonly root: Draft;
  private readonly paths: readonly string[];
  private readonly entries: readonly unknown[];
  /** Of each entry that is more than text. */
  private readonly outlines: (Outline | undefined)[];
  private readonly slots: (Slot | null)[] = [];

  constructor(
    private readonly source: RuleSet | RuleObject,
    private readonly planner: Planner,
  ) {
    this.root = planner.draft(source);
    this.plan = planner.node([this.root], []);
    this.size = planner.size;
    this.paths = isRuleSet(source) ? Object.keys(source) : [];
    this.entries = this.paths.map((path) => snapshot((source as RuleSet)[path]));
    this.outlines = this.entries.map((rules) => (typeof rules === 'string' ? undefined : outlineOf(rules)));
  }

  /** The plan of other rules, or `undefined` if they differ too much. */
  adapt(source: RuleSet | RuleObject): PlanNode | undefined {
    const { paths, entries } = this;
    if (paths.length === 0) return source === this.source && !isRuleSet(source) ? this.plan : undefined;
    let plan: PlanNode | undefined = this.plan;
    let index = 0;
    for (const path in source) {
      if (path !== paths[index]) return undefined;
      const rules = (source as RuleSet)[path];
      if (rules !== entries[index] && !isUnchanged(rules, entries[index])) {
        const slot = (this.slots[index] ??= this.locate(path, entries[index] as FieldRules));
        const isSame = (slot === null || slot.isOpen) && this.saysSame(index, rules);
        if (!isSame) plan = slot === null ? undefined : this.replace(plan, slot, 0, rules);
        if (plan === undefined) return undefined;
      }
      index++;
    }
    return index === paths.length ? plan : undefined;
  }

  private saysSame(index: number, rules: FieldRules): boolean {
    const before = this.outlines[index];
    return before !== undefined && isSameOutline(before, outlineOf(rules));
  }

  /** A copy of `node` and of the nodes on the way to the slot; all others are shared. */
  private replace(node: PlanNode, slot: Slot, level: number, rules: FieldRules): PlanNode | undefined {
    if (level === slot.route.length)
      return this.refilled(node, slot, rules) ?? this.replanned(node, slot, rules);
    const step = slot.route[level];
    const next = this.replace(stepInto(node, step), slot, level + 1, rules);
    if (next === undefined) return undefined;
    if (step === -1) return new TreeNode(node.field, node.children, next, true, node).asCopyOf(node);
    const children = node.children.slice();
    children[step] = next;
    return new TreeNode(node.field, children, node.each, true).asCopyOf(node);
  }

  private replanned(node: PlanNode, slot: Slot, rules: FieldRules): PlanNode | undefined {
    const next = this.planner.replan(node, slot.draft, rules);
    if (next === undefined || !(slot.isOpen || differInParams(node, next))) return undefined;
    if (!slot.seen.includes(WHOLLY)) this.note(slot, WHOLLY, next);
    return slot.isOpen ? next : (next as TreeNode).asCopyOf(node);
  }

  /** The node for rules that differ from the slot's in the parameters of one rule. */
  private refilled(node: PlanNode, slot: Slot, rules: FieldRules): PlanNode | undefined {
    for (const { position, fill } of slot.gaps) {
      const call = fill(rules);
      const field = call && (node.field as PlannedField).with(position, call);
      if (field === undefined) continue;
      const next = new TreeNode(field, node.children, node.each, node.isParent).asCopyOf(node);
      if (!slot.seen.includes(position)) this.note(slot, position, next);
      return next;
    }
    return undefined;
  }

  private note({ seen, node, route, isOpen }: Slot, way: number, next: PlanNode): void {
    const { changed = [], unknown = [], copied = [] } = this.variance ?? {};
    const checks = node.field.checks.filter((check) => !next.field.checks.includes(check));
    seen.push(way);
    this.variance = {
      changed: new Set([...changed, ...checks]),
      unknown: new Set(isOpen ? [...unknown, node] : unknown),
      copied: new Set([
        ...copied,
        node,
        ...route.map((_, level) => route.slice(0, level).reduce(stepInto, this.plan)),
      ]),
    };
  }

  /** `null` where the entry's node also has rules from elsewhere, or its rules go to other nodes too. */
  private locate(path: string, entry: FieldRules): Slot | null {
    const route: number[] = [];
    let draft = this.root;
    let node = this.plan;
    for (const segment of parsePath(path)) {
      const isMixed = node.each !== undefined && node.children.length > 0;
      if (isMixed || !draft.uses.every(isCall)) return null;
      route.push(segment === EACH ? -1 : node.children.findIndex(({ key }) => key === segment));
      draft = draft.children?.get(segment) as Draft;
      node = stepInto(node, route[route.length - 1]);
    }
    const isOpen = !draft.uses.every(isCall);
    return { draft, route, node, isOpen, seen: [], gaps: isOpen ? [] : gapsOf(entry, this.planner.registry) };
  }
}
