import { and, js, type Code } from '../base/code.js';
import { EACH } from '../base/path.js';
import type { FieldRef } from '../definition/context.js';
import type { Inlining, Other } from '../definition/inline.js';
import { isAsSent } from '../plan/needed.js';
import type { Check } from '../plan/node.js';
import { isText, isTrimmed, seesNothing, trims } from './lanes.js';
import type { Holder, CodePlace, Scope } from './scope.js';

function holderOf({ holder }: CodePlace, { segments }: FieldRef): Holder | undefined {
  for (; holder !== undefined; holder = holder.place.holder) {
    const own = holder.place.node.field.segments;
    if (own.length === segments.length - 1 && own.every((segment, index) => segment === segments[index]))
      break;
  }
  return holder;
}

/** A field of one of the records around the place. */
function otherOf(scope: Scope, place: CodePlace, ref: FieldRef): Other | undefined {
  const key = ref.segments.at(-1);
  const holder = holderOf(place, ref);
  if (ref.many || holder === undefined || key === undefined || key === EACH) return undefined;
  const member = holder.members.find(({ node }) => node.key === key);
  const target = member?.node.field;
  if (member === undefined) {
    // A field with no rules is read like the one that asks for it.
    if (key in Object.prototype || place.node.field.conversions.length > 0) return undefined;
  } else if (scope.isCopied(member.node) || !isAsSent(member.node.field) || member.node.field.shape)
    return undefined;
  scope.keys.add(key);
  const variable = member?.raw ?? holder.place.value;
  scope.routine.captured.add(variable);
  const value = member ? variable : js`${variable}[${key}]`;
  const text = and([isText(value), ...(trims(scope, target ?? place.node.field) ? [isTrimmed(value)] : [])]);
  return {
    value,
    facts: target,
    known: js`(typeof ${value} === "string" ? ${text} : typeof ${value} !== "object")`,
  };
}

function onceForRows(scope: Scope, { beforeLoop }: CodePlace, condition: Code): Code {
  if (beforeLoop === undefined) return condition;
  const answer = scope.name();
  beforeLoop.push(js`let ${answer};`);
  return js`(${answer} ??= ${condition})`;
}

export function inlining(
  scope: Scope,
  place: CodePlace,
  known: Pick<Inlining, 'lane' | 'value' | 'number' | 'instant' | 'filled'>,
): Inlining {
  return {
    ...known,
    get context(): Code {
      return scope.context(place, known.value);
    },
    constant: (value) => scope.constant(value),
    onceForRows: (condition) => onceForRows(scope, place, condition),
    other: (ref) => otherOf(scope, place, ref),
    service(name, derive) {
      const usual = scope.constant(derive(scope.settings.services[name]));
      return js`(run?.call?.[${name}] == null ? ${usual} : ${scope.constant(derive)}(run.call[${name}]))`;
    },
  };
}

/** The arguments of a rule's `passes` or `cast`. */
export function argumentsOf(
  scope: Scope,
  place: CodePlace,
  check: Check,
  value: Code,
  hasContext: boolean,
): Code {
  const params = scope.isChanged(check)
    ? scope.perCall(js`${place.ref}.field.checks[${place.node.field.checks.indexOf(check)}].params`)
    : scope.constant(check.params);
  return js`${value}, ${params}${hasContext ? js`, ${scope.context(place, value)}` : []}`;
}

/** The call of a rule's own `passes`. A container is shown to it as the walk would show it. */
function askedCode(scope: Scope, place: CodePlace, check: Check, { lane, value }: Inlining): Code {
  const isUntidy = (lane === 'list' || lane === 'record') && scope.settings.blank === 'null';
  if (isUntidy) scope.runUses++;
  const shown = isUntidy ? js`tidy(run, ${value}, ${place.node.field.segments.length})` : value;
  return js`${scope.constant(check.rule.passes)}(${argumentsOf(scope, place, check, shown, !check.pure)})`;
}

function checkCode(scope: Scope, place: CodePlace, check: Check, at: Inlining): Code[] {
  const { rule, params, pure } = check;
  const mayInline = rule.inline !== undefined && (rule.inline.length < 2 || !scope.isChanged(check));
  const sure =
    rule.lane === at.lane || (mayInline ? scope.ifRunnable(() => rule.inline?.(at, params)) : undefined);
  if (sure === true) return [];
  // Nearly all that misses a bound is invalid, and even a call that is seldom made slows the code after it.
  if (sure && pure && !rule.gives && at.lane !== 'record') return [sure];
  const asked = scope.ifRunnable(() => askedCode(scope, place, check, at)) ?? js`false`;
  return [sure ? js`(${sure} || ${asked})` : asked];
}

/** A condition under which a value in a lane passes all its field's checks, which are direct, apart from `proven`. */
export function passesCode(
  scope: Scope,
  place: CodePlace,
  at: Inlining,
  proven: readonly Check[] = [],
): Code {
  const isSkipped = at.lane === 'absent' || at.lane === 'null';
  const checks = place.node.field.checks.filter(
    (check) => !proven.includes(check) && (!isSkipped || seesNothing(check)),
  );
  return and(checks.flatMap((check) => checkCode(scope, place, check, at)));
}
