import { js, or, type Code } from '../base/code.js';
import type { Inlining, Lane } from '../definition/inline.js';
import type { Check, Field } from '../plan/node.js';
import { argumentsOf, failsPlainly, inlining, passesCode, verdictCode } from './checks.js';
import { isDirect, isText } from './lanes.js';
import type { Branch, Place, Scope } from './scope.js';

const SCALAR_TESTS: Partial<Record<Lane, (value: Code) => Code>> = {
  integer: (value) =>
    js`typeof ${value} === "number" && ((${value} | 0) === ${value} || Number.isSafeInteger(${value}))`,
  number: (value) => js`Number.isFinite(${value})`,
  boolean: (value) => js`typeof ${value} === "boolean"`,
};

/** The check that lists all the texts that a field takes, if none of them looks blank. */
export function listedTexts(
  scope: Scope,
  field: Field,
): { check: Check; texts: readonly string[] } | undefined {
  for (const check of field.checks) {
    const texts = check.builtIn && !scope.isChanged(check) ? check.rule.texts?.(check.params) : undefined;
    if (texts?.every((text) => text.charCodeAt(0) > 32)) return { check, texts };
  }
  return undefined;
}

function castCode(scope: Scope, place: Place, { lane, value }: Inlining): Code {
  const { caster } = place.node.field;
  if (caster === undefined || caster.rule.lane === lane) return value;
  const { cast, keepsText } = caster.rule;
  if (lane === 'string' && !scope.isChanged(caster) && keepsText?.(caster.params)) return value;
  return js`${scope.constant(cast)}(${argumentsOf(scope, place, caster, value, (cast?.length ?? 0) > 2)})`;
}

function branchOf(
  scope: Scope,
  place: Place,
  test: Code,
  at: Inlining,
  proven: Check[],
  output: Code,
): Branch {
  const passed = js`${place.output} = ${output};`;
  if (place.sprint === undefined && failsPlainly(place.node.field))
    return { test, body: verdictCode(scope, place, at, proven, passed) };
  return { test: js`${test} && ${passesCode(scope, place, at, proven)}`, body: passed };
}

function castBranch(scope: Scope, place: Place, test: Code, at: Inlining, proven: Check[] = []): Branch {
  return branchOf(scope, place, test, at, proven, castCode(scope, place, at));
}

/** Text in the usual spelling of a number, a date or a boolean is read once, for the checks and the output. */
function readBranch(scope: Scope, place: Place, at: Inlining, locals: Code[]): Branch | undefined {
  const { caster } = place.node.field;
  const reading = caster && !scope.isChanged(caster) ? caster.rule.read?.(at, caster.params) : undefined;
  if (caster === undefined || reading === undefined) return undefined;
  const read = scope.name();
  locals.push(js`let ${read} = NaN;`);
  const output = { number: read, instant: js`new Date(${read})`, truth: js`${read} === 1` }[reading.as];
  const test = js`typeof ${at.value} === "string" && (${read} = ${reading.code}) === ${read}`;
  return branchOf(
    scope,
    place,
    test,
    reading.as === 'truth' ? at : { ...at, [reading.as]: read },
    [caster],
    output,
  );
}

function textBranches(scope: Scope, place: Place, locals: Code[]): Branch[] {
  const { value } = place;
  const at = inlining(scope, place, { lane: 'string', value });
  const anyText = (): Branch => castBranch(scope, place, isText(value), at);
  const listed = listedTexts(scope, place.node.field);
  if (listed === undefined) return [readBranch(scope, place, at, locals) ?? anyText()];
  const test = or(listed.texts.map((text) => js`${value} === ${scope.constant(text)}`));
  const member = castBranch(scope, place, js`typeof ${value} === "string" && ${test}`, at, [listed.check]);
  return place.sprint === undefined ? [member, anyText()] : [member];
}

/** The kinds of value other than text that a field's rules expect. */
function scalarLanes({ caster, checks }: Field): Lane[] {
  if (caster?.rule.lane !== undefined) return [caster.rule.lane];
  if (caster?.rule.gives === 'boolean') return ['boolean'];
  if (checks.some(({ rule }) => rule.gives === 'string' || rule.gives === 'date')) return [];
  return checks.some(({ rule }) => rule.gives) ? ['integer'] : ['integer', 'boolean'];
}

/** The branches for a scalar. What they need declared goes to `locals`. */
export function leafBranches(scope: Scope, place: Place, locals: Code[]): Branch[] {
  const { field } = place.node;
  if (field.shape !== undefined || !field.checks.every(isDirect)) return [];
  if (field.caster !== undefined && !field.checks.includes(field.caster)) return [];
  const { value } = place;
  const scalars = scalarLanes(field).flatMap((lane) => {
    const test = SCALAR_TESTS[lane]?.(value);
    const at = inlining(scope, place, { lane, value, number: lane === 'boolean' ? undefined : value });
    return test === undefined ? [] : castBranch(scope, place, test, at);
  });
  const text = textBranches(scope, place, locals);
  return field.caster?.rule.lane === undefined ? [...text, ...scalars] : [...scalars, ...text];
}
