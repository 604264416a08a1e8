import { RuleDefinitionError } from '../base/definition-error.js';
import { EACH, type Segment } from '../base/path.js';
import type { RuleContext } from '../definition/context.js';
import {
  isRuleSet,
  ruleCall,
  type AnyOfPart,
  type DynamicPart,
  type FieldRules,
  type RuleSet,
  type VariantPart,
} from '../definition/rule-set.js';
import { anyOfRule } from '../rules/logic/engine.js';
import {
  addFieldRules,
  atField,
  draftOf,
  emptyDraft,
  isCall,
  namedKeys,
  rootOrigin,
  type Draft,
  type KnownCall,
  type Use,
} from './draft.js';
import { expand, optionUse, soleObject, tagDraft, type Expansion } from './expand.js';
import { planField, type FieldDefaults } from './field.js';
import { levelOf } from './level.js';
import type { Home, PlanNode, Variant } from './node.js';
import { isSameOutline, outlineOf, type Outline } from './outline.js';
import type { Registry } from './registry.js';
import { TreeNode } from './tree-node.js';

type Rules = FieldRules | RuleSet;

const NO_CHILDREN: readonly PlanNode[] = [];

// Input decides which rules are chosen, so a plan keeps only so many fields of them.
const CHOSEN_FIELDS = 2000;
const CHOICES_PER_NODE = 8;

/** The levels of fixed rules are few. Rules that are made anew for each value may bring any number. */
const LEVEL_FIELDS = 20_000;

/** A planned field takes about as much memory as this many parameters, or this many characters of one. */
const PARAMS_PER_FIELD = 20;
const CHARACTERS_PER_FIELD = 1000;

function sizeOf(calls: readonly Use<KnownCall>[]): number {
  let size = 1;
  for (const { part } of calls)
    for (const { length } of part.params) size += 1 / PARAMS_PER_FIELD + length / CHARACTERS_PER_FIELD;
  return size;
}

/** Notes whether a new stand-in is kept: if there is room, and the nodes around it are. */
function keep({ field }: PlanNode, hasRoom: boolean): boolean {
  const home = field.home as Home;
  home.isKept = hasRoom;
  for (let outer = home.outer; outer !== undefined && home.isKept; outer = outer.outer)
    home.isKept = outer.isKept;
  return home.isKept;
}

/** Where a node stands, and what has been written about its contents. */
interface Spot {
  readonly segments: readonly Segment[];
  readonly home: Home | undefined;
  readonly written: readonly Draft[];
}

/** What is written at the spot, with each of the field's own rules replaced by a draft or kept. */
function rewritten({ written }: Spot, uses: readonly Use[], change: (use: Use) => Draft | Use): Draft[] {
  const contents = written.filter(({ children }) => children).map((draft): Draft => ({ ...draft, uses: [] }));
  const own = uses
    .map(change)
    .map((item) => ('part' in item ? { ...emptyDraft(item.origin.declared), uses: [item] } : item));
  return [...contents, ...own];
}

/** Turns one rule set into its tree. */
export class Planner {
  /** The weight of all that has been planned, in fields. */
  size = 0;
  private chosenSize = 0;
  private levelSize = 0;
  private readonly levels: { outline: Outline; node: PlanNode }[] = [];

  constructor(
    readonly registry: Registry,
    private readonly defaults: FieldDefaults,
  ) {}

  draft(rules: Rules): Draft {
    return draftOf(rules, rootOrigin([]), this.registry);
  }

  /** The node at `segments`, from all drafts that speak of it: `items.0` also has the rules of `items.*`. */
  node(written: readonly Draft[], segments: readonly Segment[], home?: Home): PlanNode {
    const [only] = written;
    if (
      written.length === 1 &&
      only.children === undefined &&
      segments.length > 0 &&
      only.uses.every(isCall)
    ) {
      const field = planField(segments, only.uses as Use<KnownCall>[], undefined, this.defaults, home);
      this.size += sizeOf(only.uses as Use<KnownCall>[]);
      return new TreeNode(field, NO_CHILDREN, undefined, false);
    }
    const spot = { segments, home, written };
    const found = expand(written, segments, this.registry);
    const { uses, nested, variant, folded, dynamic } = found;
    const calls = uses
      .filter(({ part }) => part.kind === 'call' || part.kind === 'anyOf')
      .map((use) => (isCall(use) ? use : this.anyOf(use as Use<AnyOfPart>, uses.indexOf(use), spot)));
    const drafts = variant ? [tagDraft(variant), ...found.drafts] : found.drafts;
    const below = (segment: Segment): Draft[] =>
      drafts.map((draft) => draft.children?.get(segment)).filter((draft) => draft !== undefined);
    const every = below(EACH);
    const names = namedKeys(drafts);
    const children = names.map((key) => this.node(every.concat(below(key)), segments.concat([key]), home));
    const each = every.length > 0 ? this.node(every, [...segments, EACH], home) : undefined;
    const keys = found.keys.length > 0 ? this.keys(found.keys, segments) : undefined;
    const isObject = nested !== undefined || variant !== undefined || folded.length > 0;
    const isBareRoot = segments.length === 0 && uses.length === 0;
    const isParent = names.length > 0 || each !== undefined || isObject || isBareRoot;
    const contents = { keys: names, each: !!each, isObject: isObject || keys !== undefined };
    const field = planField(segments, calls, isParent || keys ? contents : undefined, this.defaults, home);
    this.size += sizeOf(calls);
    return new TreeNode(field, children, each, isParent, {
      nested,
      model: isObject ? soleObject(written) : undefined,
      keys,
      variant: variant && this.variant(variant, children[0], found, spot),
      unfold: folded.length > 0 ? this.unfolder(found, spot) : undefined,
      resolve: dynamic.length > 0 ? this.resolver(found, spot) : undefined,
      dynamic: dynamic.length > 0 ? dynamic.map(({ part }) => part) : undefined,
    });
  }

  /**
   * The node for other rules at the place of `node`, keeping its children. That cannot be done, and gives
   * `undefined`, where either's rules bring children of their own or choose among them.
   */
  replan(node: PlanNode, old: Draft, rules: FieldRules): PlanNode | undefined {
    const { segments } = old;
    const draft = emptyDraft(segments);
    addFieldRules(draft, rules, rootOrigin(segments), this.registry);
    // A rule set may have been changed in place, so the levels of its earlier rules will not do.
    if (old.children === undefined) return new Planner(this.registry, this.defaults).node([draft], segments);
    if (!draft.uses.every(isCall) || !old.uses.every(isCall)) return undefined;
    const contents = { keys: node.children.map(({ key }) => key), each: !!node.each, isObject: false };
    const field = planField(segments, draft.uses as Use<KnownCall>[], contents, this.defaults, undefined);
    return new TreeNode(field, node.children, node.each, true);
  }

  /** A node that stands in for the one at the spot, for some values. */
  private standIn(drafts: readonly Draft[], { segments, home: outer }: Omit<Spot, 'written'>): PlanNode {
    const home: Home = { outer, node: undefined as never, isKept: true };
    return (home.node = this.node(drafts, segments, home));
  }

  private anyOf({ part, origin }: Use<AnyOfPart>, position: number, spot: Spot): Use<KnownCall> {
    const nodes = part.options.map((rules, index) => {
      // As in Laravel, an alternative that is a rule set names its own fields.
      const scope = isRuleSet(rules) ? origin.declared.length : origin.scope;
      const source = [...origin.source, position, index];
      return this.standIn([draftOf(rules, { ...origin, scope, source }, this.registry)], spot);
    });
    return { part: ruleCall(anyOfRule, [], nodes) as KnownCall, origin };
  }

  /** A key is never absent, so a blank one is checked like any other. */
  private keys(drafts: readonly Draft[], segments: readonly Segment[]): PlanNode {
    const planner = new Planner(this.registry, { ...this.defaults, trim: false, blank: 'value' });
    const node = planner.node(drafts, [...segments, EACH]);
    if (node.field.shape === undefined && node.field.transforms.length === 0) return node;
    const problem =
      'Rule.keys() takes rules for text, with no Rule.transform(). For the values, use Rule.each().';
    throw atField(new RuleDefinitionError(problem), segments);
  }

  private variant(variant: Use<VariantPart>, tag: PlanNode, { uses }: Expansion, spot: Spot): Variant {
    const tags = variant.part.options;
    const planned = new Map<string, PlanNode>();
    let options: Variant['options'] | undefined;
    const option = (value: string): PlanNode | undefined => {
      if (planned.has(value) || !tags.has(value)) return planned.get(value);
      const change = (use: Use): Use => (use === variant ? optionUse(variant, value) : use);
      const node = this.standIn([tagDraft(variant, value), ...rewritten(spot, uses, change)], spot);
      planned.set(value, node);
      return node;
    };
    const all = (): Variant['options'] =>
      (options ??= new Map([...tags.keys()].map((value) => [value, option(value) as PlanNode])));
    // One that was unfolded has shown its mistakes further out, and may serve a single value.
    if (!variant.isOpen) all();
    return {
      tag,
      option,
      get options(): Variant['options'] {
        return all();
      },
    };
  }

  private unfolder({ uses, folded }: Expansion, spot: Spot): PlanNode['unfold'] {
    let kept: PlanNode | undefined;
    return () => {
      if (kept !== undefined) return kept;
      const opened = rewritten(spot, uses, (use) => (folded.includes(use) ? { ...use, isOpen: true } : use));
      const { drafts, segments, outline } = levelOf(opened, spot.segments);
      kept = this.levels.find((level) => isSameOutline(level.outline, outline))?.node;
      if (kept !== undefined) return kept;
      const before = this.size;
      const node = this.standIn(drafts, { segments, home: undefined });
      if (!keep(node, this.levelSize + this.size - before <= LEVEL_FIELDS)) return node;
      this.levelSize += this.size - before;
      this.levels.push({ outline, node });
      return (kept = node);
    };
  }

  private resolver({ uses, dynamic }: Expansion, spot: Spot): PlanNode['resolve'] {
    // A mistake in a branch is found now, and not by the first input that takes it.
    for (const { part, origin } of dynamic) {
      for (const branch of part.branches ?? [])
        this.node([draftOf(branch, origin, this.registry)], spot.segments);
    }
    const seen: { choices: Rules[]; outline: Outline | undefined; node: PlanNode }[] = [];
    return (context: RuleContext): PlanNode => {
      const choices = dynamic.map(({ part }) => part.choose(context));
      const known = seen.find((entry) => entry.choices.every((choice, index) => choice === choices[index]));
      if (known !== undefined) return known.node;
      // A callback often writes the same rules anew for each value.
      const outline = outlineOf(choices);
      const alike = seen.find((entry) => isSameOutline(entry.outline, outline));
      if (alike !== undefined) return alike.node;
      const before = this.size;
      const drafts = rewritten(spot, uses, (use) => {
        const index = dynamic.indexOf(use as Use<DynamicPart>);
        if (index === -1) return use;
        const branch = dynamic[index].part.branches?.indexOf(choices[index]) ?? -1;
        const source = [...use.origin.source, index, ...(branch === -1 ? (outline ?? [choices]) : [branch])];
        return draftOf(choices[index], { ...use.origin, source }, this.registry);
      });
      const node = this.standIn(drafts, spot);
      const size = this.chosenSize + this.size - before;
      if (!keep(node, seen.length < CHOICES_PER_NODE && size <= CHOSEN_FIELDS)) return node;
      this.chosenSize = size;
      seen.push({ choices, outline, node });
      return node;
    };
  }
}
