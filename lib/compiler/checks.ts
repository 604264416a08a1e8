import { and, js, type Code } from '../base/code.js';
import { EACH } from '../base/path.js';
import type { FieldRef } from '../definition/context.js';
import type { Inlining, Other } from '../definition/inline.js';
import { linkOf } from '../plan/field-ref.js';
import type { Check, Field } from '../plan/node.js';
import { endsField } from '../runtime/judge.js';
import { isAsSent, isText, isTrimmed, seesNothing, trims } from './lanes.js';
import { rowsOf, wholeValue, type Holder, type Place, type Scope } from './scope.js';

function holderOf({ holder }: Place, { segments }: FieldRef): Holder | undefined {
  for (; holder !== undefined; holder = holder.place.holder) {
    const own = holder.place.node.field.segments;
    if (own.length === segments.length - 1 && own.every((segment, index) => segment === segments[index]))
      break;
  }
  return holder;
}

/** A field of one of the records around the place. */
function otherOf(scope: Scope, place: Place, ref: FieldRef): Other | undefined {
  const key = ref.segments.at(-1);
  const holder = holderOf(place, ref);
  if (ref.many || holder === undefined || key === undefined || key === EACH) return undefined;
  const member = holder.members.find(({ node }) => node.key === key);
  const { target, isDirect } = linkOf(ref, scope.task.plan, place.node.field.home);
  if (!isDirect || target !== member?.node.field) return undefined;
  if (member === undefined) {
    // A field with no rules is read like the one that asks for it.
    if (key in Object.prototype || place.node.field.conversions.length > 0) return undefined;
  } else if (scope.isCopied(member.node) || !isAsSent(member.node.field) || member.node.field.shape)
    return undefined;
  scope.keys.add(key);
  const variable = member?.raw ?? holder.place.value;
  if (holder.place.sprint === undefined) scope.capture(variable);
  const value = member
    ? variable
    : holder.isPlain
      ? js`${variable}[${key}]`
      : js`getOwn(${variable}, ${key})`;
  const text = and([
    isText(value),
    ...(trims(scope, place, target ?? place.node.field) ? [isTrimmed(value)] : []),
  ]);
  return {
    value,
    facts: target,
    known: js`(typeof ${value} === "string" ? ${text} : typeof ${value} !== "object")`,
  };
}

export function inlining(
  scope: Scope,
  place: Place,
  known: Pick<Inlining, 'lane' | 'value' | 'number' | 'filled'>,
): Inlining {
  return {
    ...known,
    context: js`new FieldContext(run, ${place.ref}.field, ${known.value}, ${rowsOf(place)})`,
    constant: (value) => scope.constant(value),
    other: (ref) => otherOf(scope, place, ref),
    service(name, derive) {
      const usual = scope.constant(derive(scope.task.settings.services[name]));
      return js`(run.call?.[${name}] == null ? ${usual} : ${scope.constant(derive)}(run.call[${name}]))`;
    },
  };
}

/** The arguments of a rule's `passes` or `cast`. */
export function argumentsOf(
  scope: Scope,
  place: Place,
  check: Check,
  value: Code,
  hasContext: boolean,
): Code {
  const params = scope.isChanged(check)
    ? scope.perCall(js`${place.ref}.field.checks[${place.node.field.checks.indexOf(check)}].params`)
    : scope.constant(check.params);
  const context = js`, new FieldContext(run, ${place.ref}.field, ${value}, ${rowsOf(place)})`;
  return js`${value}, ${params}${hasContext ? context : []}`;
}

function checkCode(scope: Scope, place: Place, check: Check, at: Inlining): Code[] {
  const { rule, params, pure } = check;
  const mayInline = rule.inline !== undefined && (rule.inline.length < 2 || !scope.isChanged(check));
  const sure = rule.lane === at.lane || (mayInline ? rule.inline?.(at, params) : undefined);
  if (sure === true) return [];
  // Nearly all that misses a bound is invalid, and even a call that is seldom made slows the code after it.
  if (sure && place.sprint && pure && !rule.gives && at.lane !== 'record') return [sure];
  const value = at.lane === 'list' || at.lane === 'record' ? wholeValue(place) : at.value;
  const asked = js`${scope.constant(rule.passes)}(${argumentsOf(scope, place, check, value, !pure)})`;
  return [sure ? js`(${sure} || ${asked})` : asked];
}

/** The condition that a value in a lane passes all its field's checks, which are direct, apart from `proven`. */
export function passesCode(scope: Scope, place: Place, at: Inlining, proven: readonly Check[] = []): Code {
  const isSkipped = at.lane === 'absent' || at.lane === 'null';
  const checks = place.node.field.checks.filter(
    (check) => !proven.includes(check) && (!isSkipped || seesNothing(check)),
  );
  return and(checks.flatMap((check) => checkCode(scope, place, check, at)));
}

/** Whether each of a field's checks stands alone, and its failure is just an issue at the field. */
export function failsPlainly({ checks }: Field): boolean {
  return checks.every(({ rule }) => !rule.excludes && !rule.reportsOn && !rule.lastResort);
}

/** Records what fails of a scalar's checks, and runs `passed` if none does. */
export function verdictCode(
  scope: Scope,
  place: Place,
  at: Inlining,
  proven: readonly Check[],
  passed: Code,
): Code {
  const { field } = place.node;
  const [exit, failed] = [scope.name(), scope.name()];
  const steps = field.checks.flatMap((check, index) =>
    (proven.includes(check) ? [] : checkCode(scope, place, check, at)).map(
      (passes) => js`if (!(${passes})) {
        fail(run, ${place.ref}.field, ${index}, ${at.value}, ${rowsOf(place)});
        ${endsField(field, check) ? js`break ${exit};` : js`${failed} = true;`}
      }`,
    ),
  );
  return steps.length === 0
    ? passed
    : js`${exit}: { let ${failed} = false; ${steps} if (!${failed}) ${passed} }`;
}
