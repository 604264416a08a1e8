import { BoundedCache } from '../base/bounded-cache.js';
import type { Segment } from '../base/path.js';
import type { FieldInfo, FieldRef, Shape } from '../definition/context.js';
import type { Services } from '../definition/services.js';
import { parseCall } from './check.js';
import type { KnownCall, Origin, Use } from './draft.js';
import { planFallback } from './fallback.js';
import { toRef } from './field-ref.js';
import type { Check, Field } from './node.js';
import { shapeOf, withImplied, type Contents } from './shape.js';

/** What the engine's options mean for every field. */
export interface FieldDefaults {
  readonly services: Services;
  readonly trim: boolean;
}

type Traits = Pick<Field, 'segments' | 'bail' | 'sometimes' | 'nullable' | 'trim' | 'shape' | 'implied'> &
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
  declare readonly nullable: boolean;
  declare readonly trim: boolean;
  declare readonly shape: Shape | undefined;
  declare readonly implied: boolean;
  declare readonly services: Services;
  declare checks: readonly Check[];
  declare choices: readonly Check[];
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
    this.nullable = traits.nullable;
    this.trim = traits.trim;
    this.shape = traits.shape;
    this.implied = traits.implied;
    this.services = traits.services;
    this.checks = this.choices = NONE;
    this.caster = this.fallback = this.refs = undefined;
    this.calls = calls;
    this.origin = origin;
    this.places = NONE;
    this.consulted = false;
  }

  get declared(): readonly Segment[] {
    return this.origin.declared;
  }

  get givesNumber(): boolean {
    return this.calls.some(({ part }) => part.rule.gives === 'number');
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
    return this.origin.sets?.some((set) => Object.hasOwn(set, path)) ?? true;
  }

  refTo(path: string): FieldRef {
    return (this.refs ??= new BoundedCache(64)).obtain(path, () => this.ref(path));
  }

  parse(): this {
    const checks: Check[] = [];
    const given = callOf(this.calls, 'default');
    const places = this.calls.map(({ part, origin }) => {
      this.origin = origin;
      const check = parseCall(part, this);
      const { passes, passesAll, gives } = part.rule;
      if (outranks(check, this.caster)) this.caster = check;
      if (check.options) this.choices = [...this.choices, check];
      if (!(passes ?? passesAll ?? check.options)) return undefined;
      checks.push(check);
      return gives === 'array' || gives === 'keyed' ? undefined : checks.length - 1;
    });
    // Parameters that a default or another rule depends on cannot be swapped alone, and an implied rule shifts the rest.
    if (given === undefined && !this.consulted && !this.implied) this.places = places;
    this.checks = checks;
    this.fallback = given && planFallback(given, this);
    return this;
  }

  /** This field with other parameters for one rule, if that is all that changes with them. */
  with(position: number, part: KnownCall): PlannedField | undefined {
    const place = this.places[position];
    if (place === undefined) return undefined;
    const calls = this.calls.slice();
    const checks = this.checks.slice();
    const old = checks[place];
    calls[position] = { part, origin: this.origin };
    const field = new PlannedField(this, calls, this.origin);
    checks[place] = parseCall(part, field);
    field.checks = checks;
    field.caster = this.caster === old ? checks[place] : this.caster;
    return checks[place].async === old.async ? field : undefined;
  }
}

export function planField(
  segments: readonly Segment[],
  calls: readonly Use<KnownCall>[],
  contents: Contents | undefined,
  defaults: FieldDefaults,
): Field {
  const has = (rule: string): boolean => callOf(calls, rule) !== undefined;
  const { shape, implied } = shapeOf(calls, contents);
  const origin = { declared: segments, scope: 0, within: [] };
  const traits = {
    segments,
    bail: has('bail'),
    sometimes: has('sometimes'),
    nullable: has('nullable'),
    trim: has('trim') || (defaults.trim && !/password/i.test(String(segments.at(-1)))),
    shape,
    implied,
    services: defaults.services,
  };
  return new PlannedField(
    traits,
    implied ? withImplied(calls, shape, calls.at(-1)?.origin ?? origin) : calls,
    origin,
  ).parse();
}
