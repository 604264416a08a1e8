import { RuleDefinitionError } from '../../base/definition-error.js';
import { enumKeys } from '../../definition/doc.js';
import { checkedName, enumName } from '../../definition/models.js';
import { PARTS, ruleCall, ruleObject, type RuleCall, type RuleObject } from '../../definition/rule-set.js';
import { flatten, type Among, type Several } from './arguments.js';

export type Member = string | number | bigint | boolean | null;

function memberCall(rule: string, members: readonly Member[]): RuleCall {
  if (members.includes(undefined as never))
    throw new RuleDefinitionError(`A member of "${rule}" is undefined.`);
  return ruleCall(rule, members.map(String), members);
}

/**
 * One of these values, which may hold commas or be numbers. The output is the member that matched.
 *
 * @example
 * Rule.in(['draft', 'published']);
 */
export function oneOf<const Values extends Several<Member>>(
  ...members: Values
): RuleObject<'in', Among<Values>> {
  return ruleObject(memberCall('in', flatten(members)));
}

/**
 * None of these values.
 *
 * @example
 * Rule.notIn(['admin', 'root']);
 */
export function noneOf(...members: Several<Member>): RuleObject<'not_in'> {
  return ruleObject(memberCall('not_in', flatten(members)));
}

/**
 * What `Rule.enum` returns. Each method gives a new rule.
 *
 * @example
 * const open: EnumRule<Status> = Rule.enum(Status);
 */
export class EnumRule<Value extends Member> implements RuleObject<'in', Value> {
  declare readonly '~types'?: { readonly text: 'in'; readonly output: Value };

  constructor(
    private readonly members: readonly Member[],
    /** For documents: a numeric enum's members with their names, as in `1=Cup`. */
    private readonly keys: readonly string[] = [],
    private readonly model?: string,
  ) {}

  /** Makes these members one named schema in OpenAPI. After `only` or `except` they need a name of their own. */
  named(name: string): EnumRule<Value> {
    return new EnumRule(this.members, this.keys, checkedName(name));
  }

  /** Takes just these members. */
  only<const Kept extends Several<Value>>(...members: Kept): EnumRule<Extract<Value, Among<Kept>>> {
    const kept: Member[] = flatten<Member>(members);
    return new EnumRule(
      this.members.filter((member) => kept.includes(member)),
      this.keys,
    );
  }

  /** Takes all members but these. */
  except<const Dropped extends Several<Value>>(
    ...members: Dropped
  ): EnumRule<Exclude<Value, Surely<Dropped>>> {
    const dropped: Member[] = flatten<Member>(members);
    return new EnumRule(
      this.members.filter((member) => !dropped.includes(member)),
      this.keys,
    );
  }

  [PARTS](): readonly RuleCall[] {
    const calls = [memberCall('enum', this.members)];
    if (this.keys.length > 0) calls.push(ruleCall(enumKeys, this.keys));
    return this.model === undefined ? calls : [...calls, ruleCall(enumName, [this.model])];
  }
}

type IsUnion<Value, All = Value> = Value extends unknown ? ([All] extends [Value] ? false : true) : never;

/** The members that are certainly among these. A variable of several members, or a list of them, may hold any. */
type Surely<Values> = [Values] extends [readonly [infer First, ...infer Rest]]
  ? (true extends IsUnion<First> ? never : First extends Member ? First : Surely<First>) | Surely<Rest>
  : never;

type Enum = Readonly<Record<string, Member>> | readonly Member[];

/** A numeric enum also maps each number back to its name, and those names are no members. */
function membersOf(source: Enum): readonly Member[] {
  if (Array.isArray(source)) return source;
  const byName = source as Readonly<Record<string, Member>>;
  const isReverse = (key: string): boolean =>
    typeof byName[key] === 'string' && byName[byName[key]] === Number(key);
  return Object.keys(byName).flatMap((key) => (isReverse(key) ? [] : [byName[key]]));
}

/**
 * A member of a string or numeric enum, or of a constant object or list.
 *
 * @example
 * Rule.enum(Status).except(Status.Archived);
 */
export function enumOf<const Source extends Enum>(
  source: Source,
): EnumRule<Source extends readonly Member[] ? Source[number] : Source[keyof Source] & Member> {
  if (typeof source !== 'object' || source === null) {
    throw new RuleDefinitionError(`Rule.enum() needs an enum, not ${source}. Is it imported in a cycle?`);
  }
  const entries = Array.isArray(source) ? [] : Object.entries(source);
  const keys = entries.flatMap(([key, member]) => (typeof member === 'number' ? `${member}=${key}` : []));
  return new EnumRule(membersOf(source), keys);
}
