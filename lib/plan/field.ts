import { BoundedCache } from '../base/bounded-cache.js';
import { formatPath, type Segment } from '../base/path.js';
import type { Arrays, Blank, FieldInfo, FieldRef, Shape } from '../definition/context.js';
import type { Services } from '../definition/services.js';
import { anyOfRule, transformRule } from '../rules/logic/engine.js';
import { partialRule } from '../rules/presence/partial.js';
import { parseCall } from './check.js';
import { rootOrigin, type KnownCall, type Origin, type Use } from './draft.js';
import { planFallback } from './fallback.js';
import { toRef } from './field-ref.js';
import type { Check, Field, Home } from './node.js';
import { shapeOf, withImplied, type Contents } from './shape.js';

/** What the engine's options mean for every field. */
export interface FieldDefaults {
  readonly services: Services;
  readonly trim: boolean;
  readonly blank: Blank;
  readonly arrays: Arrays;
}

type Traits = Pick<
  Field,
  | 'segments'
  | 'bail'
  | 'sometimes'
  | 'withheld'
  | 'nullable'
  | 'trim'
  | 'shape'
  | 'implied'
  | 'blank'
  | 'asLaravel'
  | 'wrapsLone'
  | 'listAsObject'
  | 'home'
> &
  Pick<FieldInfo, 'services'>;

const NONE: readonly never[] = [];

function callOf(calls: readonly Use<KnownCall>[], name: string): KnownCall | undefined {
  for (let index = 0; index < calls.length; index++)
    if (calls[index].part.rule.name === name) return calls[index].part;
  return undefined;
}

function outranks({ rule }: Check, caster: Check | undefined): boolean {
  return (
    rule.cast !== undefined &&
    (caster === undefined || (rule.precedence ?? 0) > (caster.rule.precedence ?? 0))
  );
}

/**
 * A field's rules, parsed. It is also what each rule's `parse` is told about the field. One may be made for
 * every request, so its fields are only declared: defining them first would write each twice.
 */
export class PlannedField implements Field, FieldInfo {
  declare readonly segments: readonly Segment[];
  declare readonly bail: boolean;
  declare readonly sometimes: boolean;
  declare readonly withheld: boolean;
  declare readonly nullable: boolean;
  declare readonly trim: boolean;
  declare readonly shape: Shape | undefined;
  declare readonly implied: boolean;
  declare readonly blank: Blank;
  declare readonly asLaravel: boolean;
  declare readonly wrapsLone: boolean;
  declare readonly listAsObject: number;
  declare readonly home: Home | undefined;
  declare readonly services: Services;
  declare checks: readonly Check[];
  declare choices: readonly Check[];
  declare conversions: readonly Check[];
  declare transforms: readonly Check[];
  declare computed: boolean;
  declare caster: Check | undefined;
  declare fallback: (() => unknown) | undefined;
  declare private readonly calls: readonly Use<KnownCall>[];
  /** Of the rule being parsed; afterwards, of the last one. */
  declare private origin: Origin;
  declare private refs: BoundedCache<string, FieldRef> | undefined;
  /** For each call, its place among the checks, if it can be swapped alone. */
  declare private places: readonly (number | undefined)[];
  /** Whether a rule has read another's parameters. */
  declare private consulted: boolean;

  constructor(traits: Traits, calls: readonly Use<KnownCall>[], origin: Origin) {
    this.segments = traits.segments;
    this.bail = traits.bail;
    this.sometimes = traits.sometimes;
    this.withheld = traits.withheld;
    this.nullable = traits.nullable;
    this.trim = traits.trim;
    this.shape = traits.shape;
    this.implied = traits.implied;
    this.blank = traits.blank;
    this.asLaravel = traits.asLaravel;
    this.wrapsLone = traits.wrapsLone;
    this.listAsObject = traits.listAsObject;
    this.home = traits.home;
    this.services = traits.services;
    this.checks = this.choices = this.conversions = this.transforms = NONE;
    this.caster = this.fallback = this.refs = undefined;
    this.calls = calls;
    this.origin = origin;
    this.places = NONE;
    this.consulted = this.computed = false;
  }

  get declared(): readonly Segment[] {
    return this.origin.declared;
  }

  get givesNumber(): boolean {
    return this.calls.some(({ part }) => part.rule.gives === 'number');
  }

  get makesNull(): boolean {
    return this.nullable && this.blank !== 'value';
  }

  get casts(): boolean {
    return this.calls.some(({ part }) => part.rule.cast !== undefined || part.rule === anyOfRule);
  }

  get rowScope(): number {
    return this.origin.rowScope;
  }

  has(rule: string): boolean {
    return callOf(this.calls, rule) !== undefined;
  }

  paramsOf(rule: string): readonly string[] | undefined {
    this.consulted = true;
    return callOf(this.calls, rule)?.params;
  }

  ref(path: string): FieldRef {
    return toRef(path, this.segments, this.origin);
  }

  declares(path: string): boolean {
    const wanted = path.split('.');
    // A parent's key counts too, since it may hold a rule set of its own.
    const covers = (key: string): boolean =>
      key
        .split('.')
        .every((part, index) => part === wanted[index] || (part === '*' && index < wanted.length));
    const own = formatPath(this.declared.slice(this.origin.scope));
    return (
      this.origin.sets?.some((set) => Object.keys(set).some((key) => key !== own && covers(key))) ?? true
    );
  }

  refTo(path: string): FieldRef {
    return (this.refs ??= new BoundedCache(64)).obtain(path, () => this.ref(path));
  }

  parse(): this {
    const checks: Check[] = [];
    // A field that never comes out has no use for a default, which `prohibited` would refuse.
    const given = this.withheld ? undefined : callOf(this.calls, 'default');
    const places = this.calls.map(({ part, origin }) => {
      this.origin = origin;
      const check = parseCall(part, this, origin.message);
      const { passes, passesAll, gives } = part.rule;
      if (outranks(check, this.caster)) this.caster = check;
      if (check.options) this.choices = [...this.choices, check];
      if (check.builtIn && part.rule.convert) this.conversions = [...this.conversions, check];
      if (part.rule === transformRule) this.transforms = [...this.transforms, check];
      if (!(passes ?? passesAll ?? check.options)) return undefined;
      checks.push(check);
      return gives === 'array' || gives === 'keyed' ? undefined : checks.length - 1;
    });
    // Parameters that a default or another rule depends on cannot be swapped alone, and an implied rule shifts the rest.
    if (given === undefined && !this.consulted && !this.implied) this.places = places;
    this.checks = checks.slice();
    this.computed = given !== undefined && 'compute' in Object(given.payload);
    this.fallback = given && planFallback(given, this, !this.calls.some(({ part }) => part.isMet));
    return this;
  }

  /** This field with other parameters for one rule, if that is all that changes with them. */
  with(position: number, part: KnownCall & Pick<Origin, 'message'>): PlannedField | undefined {
    const place = this.places[position];
    if (place === undefined) return undefined;
    const calls = this.calls.slice();
    const checks = this.checks.slice();
    const old = checks[place];
    calls[position] = { part, origin: this.origin };
    const field = new PlannedField(this, calls, this.origin);
    checks[place] = parseCall(part, field, part.message);
    field.checks = checks;
    field.conversions = this.conversions;
    field.transforms = this.transforms;
    field.caster = this.caster === old ? checks[place] : this.caster;
    return checks[place].async === old.async ? field : undefined;
  }
}

export function planField(
  segments: readonly Segment[],
  calls: readonly Use<KnownCall>[],
  contents: Contents | undefined,
  defaults: FieldDefaults,
  home: Home | undefined,
): Field {
  const has = (rule: string): boolean => callOf(calls, rule) !== undefined;
  const { shape, implied } = shapeOf(calls, contents, defaults.arrays);
  const origin = rootOrigin(segments);
  const isKeyed = defaults.arrays === 'keyed';
  // The whole input has then been trimmed before the walk.
  const isTidied = defaults.trim && defaults.blank === 'null';
  const traits = {
    segments,
    bail: has('bail'),
    sometimes: has('sometimes') || has(partialRule.name),
    withheld: calls.some(({ part }) => part.rule.withholds),
    nullable: has('nullable'),
    trim: has('trim') || (defaults.trim && !isTidied && !/password/i.test(String(segments.at(-1)))),
    shape,
    implied,
    blank: defaults.blank,
    asLaravel: isKeyed && isTidied,
    // With all three of Laravel's options, `tags=a` is no more a list than it is there.
    wrapsLone: isKeyed ? !isTidied && shape !== undefined && shape !== 'record' : shape === 'list',
    listAsObject: !isKeyed || shape !== 'record' ? -1 : has('array') && !has('object') ? Infinity : 0,
    home,
    services: defaults.services,
  };
  return new PlannedField(
    traits,
    implied ? withImplied(calls, shape, calls.at(-1)?.origin ?? origin) : calls,
    origin,
  ).parse();
}
