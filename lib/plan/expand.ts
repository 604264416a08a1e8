import { RuleDefinitionError } from '../base/definition-error.js';
import { EACH, type Segment } from '../base/path.js';
import { ruleCall, type DynamicPart, type NestedPart, type VariantPart } from '../definition/rule-set.js';
import {
  addFieldRules,
  atField,
  childOf,
  draftOf,
  emptyDraft,
  isCall,
  type Draft,
  type KnownCall,
  type Origin,
  type Use,
} from './draft.js';
import { builtInNamed, type Registry } from './registry.js';

/** What a field's rules say beyond its own checks. */
export interface Expansion {
  /** The field's rules, in the order written. */
  readonly uses: readonly Use[];
  /** All that describe its contents: those written as paths, and those that its rules bring. */
  readonly drafts: Draft[];
  readonly keys: Draft[];
  readonly dynamic: Use<DynamicPart>[];
  /** The shapes and variants that stand inside themselves, and are left until a value reaches them. */
  readonly folded: Use[];
  nested: NestedPart | undefined;
  /** Of several, the first; its options have the others. */
  variant: Use<VariantPart> | undefined;
}

const DEEPEST_DEFINITION = 100;

export function identitiesOf(part: NestedPart | VariantPart): unknown[] {
  return part.kind === 'nested' ? [part.rules] : [...part.options.values()].map(({ rules }) => rules);
}

function isInside({ within }: Origin, part: NestedPart | VariantPart): boolean {
  return identitiesOf(part).every((identity) => within.some((level) => level.includes(identity)));
}

function enter(origin: Origin, part: NestedPart | VariantPart): Origin {
  if (isInside(origin, part)) return origin;
  if (origin.within.length < DEEPEST_DEFINITION)
    return { ...origin, within: [...origin.within, identitiesOf(part)] };
  const problem =
    'its shapes nest without end. A recursive set must be the same object each time: keep it in a ' +
    'constant, and write Rule.shape(() => theConstant).';
  throw atField(new RuleDefinitionError(problem), origin.declared.slice(0, 1));
}

/** The draft of a field's items, and where their rules count as written. */
function itemOf(origin: Origin): { list: Draft; item: Draft; at: Origin } {
  const list = emptyDraft(origin.declared);
  const item = childOf(list, EACH);
  return { list, item, at: { ...origin, declared: item.segments, rowScope: origin.base } };
}

function saysList(use: Use): boolean {
  return isCall(use) && (use.part.rule.gives === 'array' || use.part.rule.gives === 'list');
}

function addObject(found: Expansion, use: Use<NestedPart | VariantPart>, registry: Registry): void {
  const { part, origin } = use;
  if (found.uses.some(saysList)) {
    const { list, item, at } = itemOf(origin);
    item.uses.push({ part, origin: at });
    found.drafts.push(list);
    return;
  }
  if (part.kind === 'nested') found.nested = part;
  if (!use.isOpen && isInside(origin, part)) found.folded.push(use);
  else if (part.kind === 'variant') found.variant ??= use as Use<VariantPart>;
  else {
    const inside = {
      ...enter(origin, part),
      scope: origin.declared.length,
      sets: undefined,
      source: [part.rules],
    };
    found.drafts.push(draftOf(part.rules(), inside, registry));
  }
}

export function expand(
  written: readonly Draft[],
  segments: readonly Segment[],
  registry: Registry,
): Expansion {
  const found: Expansion = {
    // `flatMap` takes ten times as long, and a plan may be made for each row.
    uses: ([] as Use[]).concat(...written.map((draft) => draft.uses)),
    drafts: [...written],
    keys: [],
    dynamic: [],
    folded: [],
    nested: undefined,
    variant: undefined,
  };
  for (const use of found.uses) {
    const { part } = use;
    if (part.kind === 'dynamic') found.dynamic.push(use as Use<DynamicPart>);
    else if (part.kind === 'nested' || part.kind === 'variant')
      addObject(found, use as Use<NestedPart | VariantPart>, registry);
    else if (part.kind === 'each' || part.kind === 'keys') {
      const { list, item, at } = itemOf(use.origin);
      addFieldRules(item, part.rules, at, registry);
      if (part.kind === 'each') found.drafts.push(list);
      else found.keys.push(item);
    }
  }
  if (found.keys.length > 0 && found.uses.some((use) => isCall(use) && use.part.rule.gives === 'list'))
    throw atField(new RuleDefinitionError('Rule.keys() is for an object, but this is a list.'), segments);
  return found;
}

/** The shape or variant among these rules, if nothing else speaks of the field's contents. */
export function soleObject(written: readonly Draft[]): NestedPart | VariantPart | undefined {
  if (written.some(({ children }) => children !== undefined)) return undefined;
  const parts = written.flatMap(({ uses }) => uses.map(({ part }) => part));
  const [only, ...others] = new Set(parts.filter(({ kind }) => kind !== 'call' && kind !== 'anyOf'));
  return others.length === 0 && (only?.kind === 'nested' || only?.kind === 'variant') ? only : undefined;
}

/** What stands in the place of a variant where its tag is `value`. */
export function optionUse({ part, origin }: Use<VariantPart>, value: string): Use {
  return { part: part.options.get(value) as NestedPart, origin: enter(origin, part), isOpen: true };
}

/** The rules that a variant gives its tag, or that the option for `value` does. */
export function tagDraft({ part, origin }: Use<VariantPart>, value?: string): Draft {
  const draft = emptyDraft(origin.declared);
  const tag = childOf(draft, part.tag);
  const isMet = value !== undefined;
  const values = isMet ? [value] : [...part.options.keys()];
  for (const call of [ruleCall(builtInNamed('required')), ruleCall(builtInNamed('in'), values)])
    tag.uses.push({ part: { ...(call as KnownCall), isMet }, origin: { ...origin, declared: tag.segments } });
  return draft;
}
