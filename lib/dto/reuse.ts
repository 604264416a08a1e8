import { RuleDefinitionError } from '../base/definition-error.js';
import { EACH } from '../base/path.js';
import { isContainer } from '../base/values.js';
import type { RuleItem, RuleSet } from '../definition/rule-set.js';
import type { CheckedEach } from '../infer/check.js';
import type { PartialRules } from '../infer/facts.js';
import { merge as mergeRules, type Merged } from '../builders/merge.js';
import { partial as partialRules, partialField } from '../builders/partial.js';
import { Rule } from '../builders/rule.js';
import {
  omit as omitRules,
  pick as pickRules,
  type Omitted,
  type PathOf,
  type Picked,
} from '../builders/select.js';
import { flatten, type Among, type Several } from '../rules/builders/arguments.js';
import { parsePath } from '../syntax/path.js';
import { deriveDto, type RuleShare } from './derive.js';
import { refuseOtherChecks } from './dto.js';
import { dtoRules, isDto, pathOf, propertyOf, type Class, type DtoRules } from './metadata.js';

/** An instance's fields, without its methods. */
type Data<Instance> = {
  [Key in keyof Instance as Instance[Key] extends (...args: never[]) => unknown ? never : Key]: Instance[Key];
};

type Joined<Dtos> = Dtos extends readonly [...infer Earlier, Class<infer Last>]
  ? Omit<Joined<Earlier>, keyof Last> & Data<Last>
  : unknown;

type DtoClass<Instance> = new () => { [Key in keyof Instance]: Instance[Key] };

/** A DTO's properties. An editor takes completions from the first signature alone, so it offers a rule set's paths too. */
type Offered<Instance, Source> = (keyof Instance & string) | (Source extends Class ? never : PathOf<Source>);

const derived = new WeakMap<Class, { readonly recipe: readonly unknown[]; readonly type: Class }[]>();

/** One class for one recipe, so that a call inside `rules()` does not compile and keep a class per request. */
function derive(verb: string, shares: readonly RuleShare[], names: readonly string[] = []): Class {
  const sources = shares.map(({ source }) => source);
  const recipe = [verb, ...sources, ...names];
  const known = derived.get(sources[0]) ?? [];
  const same = known.find(
    (entry) => entry.recipe.length === recipe.length && entry.recipe.every((item, at) => item === recipe[at]),
  );
  if (same) return same.type;
  const type = deriveDto(verb + sources.map(({ name }) => name).join(''), shares);
  derived.set(sources[0], [...known, { recipe, type }]);
  return type;
}

function asDto(source: unknown): Class {
  if (isDto(source)) {
    refuseOtherChecks(source);
    return source;
  }
  const name = typeof source === 'function' ? source.name : 'A rule set';
  throw new RuleDefinitionError(`${name} is no class with @Rules(), so no DTO can be made from it.`);
}

function ifSent(path: string, items: readonly RuleItem[]): readonly RuleItem[] {
  const segments = parsePath(path);
  if (segments.includes(EACH)) return items;
  if (segments.length > 1) {
    const parent = pathOf(propertyOf(path));
    return [Rule.excludeIf((_input, context) => !isContainer(context.get(parent))), ...items];
  }
  return partialField(items);
}

function waive(rules: DtoRules): DtoRules {
  return Object.fromEntries(Object.entries(rules).map(([path, items]) => [path, ifSent(path, items)]));
}

/**
 * The same rules for a PATCH: any field may be left out, and none gets a default. The rows of a list must
 * still be whole, and so must an object inside a DTO.
 *
 * @example
 * class UpdateProduct extends partial(CreateProduct) {}
 */
export function partial<Instance extends object>(dto: Class<Instance>): DtoClass<Partial<Data<Instance>>>;
export function partial<const Rules extends RuleSet>(ruleSet: Rules): PartialRules<Rules>;
export function partial(source: Class | RuleSet): unknown {
  if (typeof source !== 'function') return partialRules(source);
  return derive('Partial', [{ source: asDto(source), keeps: () => true, isPartial: true, waive }]);
}

/**
 * Just these fields of a DTO or a rule set.
 *
 * @example
 * class Rename extends pick(CreateProduct, 'name') {}
 */
export function pick<
  Instance extends object,
  const Keys extends Several<Offered<Instance, Source>>,
  Source = unknown,
>(dto: Class<Instance> & Source, ...properties: Keys): DtoClass<Pick<Instance, Among<Keys> & keyof Instance>>;
export function pick<const Rules extends RuleSet, const Paths extends Several<PathOf<Rules>>>(
  ruleSet: Rules,
  ...paths: Paths
): Picked<Rules, Among<Paths>>;
export function pick(source: Class | RuleSet, ...fields: Several<string>): unknown {
  const names = flatten(fields);
  if (typeof source !== 'function') return pickRules(source, names);
  return derive('Pick', [{ source: asDto(source), keeps: (name) => names.includes(name) }], names);
}

/**
 * All fields of a DTO or a rule set but these.
 *
 * @example
 * class Profile extends omit(User, 'role') {}
 */
export function omit<
  Instance extends object,
  const Keys extends Several<Offered<Instance, Source>>,
  Source = unknown,
>(dto: Class<Instance> & Source, ...properties: Keys): DtoClass<Omit<Data<Instance>, Among<Keys> & string>>;
export function omit<const Rules extends RuleSet, const Paths extends Several<PathOf<Rules>>>(
  ruleSet: Rules,
  ...paths: Paths
): Omitted<Rules, Among<Paths>>;
export function omit(source: Class | RuleSet, ...fields: Several<string>): unknown {
  const names = flatten(fields);
  if (typeof source !== 'function') return omitRules(source, names);
  return derive('Omit', [{ source: asDto(source), keeps: (name) => !names.includes(name) }], names);
}

/**
 * The fields of several DTOs, or of several rule sets. Where two have the same, the later one's rules count.
 *
 * @example
 * class Checkout extends merge(Address, Payment) {}
 */
export function merge<const Sets extends readonly RuleSet[]>(...ruleSets: CheckedEach<Sets>): Merged<Sets>;
export function merge<Dtos extends readonly [Class, ...Class[]]>(...dtos: Dtos): DtoClass<Joined<Dtos>>;
export function merge(...sources: (Class | RuleSet)[]): unknown {
  if (sources.every((source) => typeof source !== 'function')) return mergeRules(...(sources as RuleSet[]));
  const dtos = sources.map(asDto);
  const shares = dtos.map((source, index): RuleShare => {
    const later = dtos.slice(index + 1).flatMap((dto) => Object.keys(dtoRules(dto)).map(propertyOf));
    return { source, keeps: (name) => !later.includes(name) };
  });
  return derive('Merge', shares);
}
