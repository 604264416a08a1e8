import { BoundedCache } from '../core/bounded-cache.js';
import { isIndex, type Segment } from '../core/path.js';
import { isAsyncFunction } from '../core/values.js';
import type { FieldInfo, FieldRef, Shape } from '../definition/context.js';
import type { AnyRule } from '../definition/rule.js';
import { ruleCall } from '../definition/rule-set.js';
import type { Services } from '../definition/services.js';
import { anyOfRule } from '../rules/logic/engine.js';
import { fitSlots } from '../syntax/slots.js';
import { atField, type KnownCall, type Origin, type Use } from './draft.js';
import { planFallback } from './fallback.js';
import { toRef } from './field-ref.js';
import type { Check, Field, PlanNode } from './node.js';
import { builtInNamed, isBuiltIn } from './registry.js';

/** What the engine's options mean for every field. */
export interface FieldDefaults {
  readonly services: Services;
  readonly trim: boolean;
}

/** What a parent holds. */
export interface Contents {
  readonly keys: readonly string[];
  readonly each: boolean;
}

const NO_CHECKS: readonly Check[] = [];

function declaredShape(calls: readonly Use<KnownCall>[]): Shape | 'array' | undefined {
  let shape: 'array' | undefined;
  for (const { part } of calls) {
    const { gives } = part.rule;
    if (gives === 'list' || gives === 'record') return gives;
    if (gives === 'array') shape = gives;
  }
  return shape;
}

/** What `array` means: a list, unless the children or the rules name keys that a list cannot have. */
function arrayShape(calls: readonly Use<KnownCall>[], contents: Contents | undefined): Shape {
  const keyed = calls.filter(({ part }) => part.rule.gives === 'keyed' || part.rule.gives === 'array');
  const keys = [...(contents?.keys ?? []), ...keyed.flatMap(({ part }) => part.params)];
  if (keys.length === 0) return contents === undefined || contents.each ? 'list' : 'record';
  if (!keys.every(isIndex)) return 'record';
  return contents?.each ? 'list' : 'either';
}

export function toCheck(
  rule: AnyRule,
  texts: readonly string[],
  params: unknown,
  options?: PlanNode[],
): Check {
  const builtIn = isBuiltIn(rule);
  const async =
    rule.passesAll !== undefined || isAsyncFunction(rule.passes) || rule.isAsync?.(params) === true;
  const plain = rule.passes !== undefined && rule.passes.length < 3 && !rule.excludes;
  return {
    rule,
    texts,
    params,
    builtIn,
    async,
    pure: builtIn && plain && !async,
    options,
    template: undefined,
  };
}

/** A field's rules, parsed. It is also what each rule's `parse` is told about the field. */
export class PlannedField implements Field, FieldInfo {
  readonly checks: Check[] = [];
  readonly choices: readonly Check[] = NO_CHECKS;
  readonly caster: Check | undefined;
  readonly bail: boolean;
  readonly sometimes: boolean;
  readonly nullable: boolean;
  readonly trim: boolean;
  readonly fallback: (() => unknown) | undefined;
  readonly shape: Shape | undefined;
  readonly implied: boolean;
  readonly services: Services;
  /** Of the rule being parsed; afterwards, of the last one. */
  private origin: Origin;
  private refs: BoundedCache<string, FieldRef> | undefined;

  constructor(
    readonly segments: readonly Segment[],
    private readonly calls: Use<KnownCall>[],
    contents: Contents | undefined,
    defaults: FieldDefaults,
  ) {
    this.services = defaults.services;
    this.origin = { declared: segments, scope: 0, within: [] };
    const declared = declaredShape(calls);
    this.implied = declared === undefined && contents !== undefined;
    this.shape =
      declared === 'array' || this.implied ? arrayShape(calls, contents) : (declared as Shape | undefined);
    if (this.implied) this.imply(this.shape === 'record' ? 'object' : 'array');
    this.bail = this.has('bail');
    this.sometimes = this.has('sometimes');
    this.nullable = this.has('nullable');
    this.trim = this.has('trim') || (defaults.trim && !/password/i.test(String(segments.at(-1))));
    for (const use of calls) {
      const check = this.parse(use);
      if (check.rule.passes ?? check.rule.passesAll ?? check.options) this.checks.push(check);
      if (check.options) this.choices = [...this.choices, check];
      if (
        check.rule.cast &&
        (check.rule.precedence ?? 0) > (this.caster ? (this.caster.rule.precedence ?? 0) : -1)
      ) {
        this.caster = check;
      }
    }
    const given = this.callOf('default');
    this.fallback = given && planFallback(given, this);
  }

  get declared(): readonly Segment[] {
    return this.origin.declared;
  }

  has(rule: string): boolean {
    return this.callOf(rule) !== undefined;
  }

  paramsOf(rule: string): readonly string[] | undefined {
    return this.callOf(rule)?.params;
  }

  ref(path: string): FieldRef {
    return toRef(path, this.segments, this.origin);
  }

  refTo(path: string): FieldRef {
    return (this.refs ??= new BoundedCache(64)).obtain(path, () => this.ref(path));
  }

  private callOf(name: string): KnownCall | undefined {
    for (const { part } of this.calls) if (part.rule.name === name) return part;
    return undefined;
  }

  /** Puts the container rule after the presence rules, where people write it. */
  private imply(name: string): void {
    const isLeading = ({ part: { rule } }: Use<KnownCall>): boolean =>
      rule.implicit === true || rule.excludes === true || rule.presence !== undefined;
    const position = this.calls.findLastIndex(isLeading) + 1;
    this.calls.splice(position, 0, { part: ruleCall(builtInNamed(name)) as KnownCall, origin: this.origin });
  }

  private parse({ part: { rule, params, payload }, origin }: Use<KnownCall>): Check {
    this.origin = origin;
    try {
      const texts = rule.takes === undefined || payload !== undefined ? params : fitSlots(rule.takes, params);
      const options = rule === anyOfRule ? (payload as PlanNode[]) : undefined;
      return toCheck(
        rule,
        texts,
        rule.parse === undefined ? texts : rule.parse(texts, this, payload),
        options,
      );
    } catch (error) {
      throw atField(error, this.segments, rule.name);
    }
  }
}
