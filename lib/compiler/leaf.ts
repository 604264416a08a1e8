import { js, or, type Code } from '../base/code.js';
import type { Inlining, Lane } from '../definition/inline.js';
import { listedTexts } from '../plan/needed.js';
import type { Check, Field } from '../plan/node.js';
import { argumentsOf, inlining, passesCode } from './checks.js';
import { isText, isTidiedByTrimming, isTrimmed } from './lanes.js';
import type { Branch, CodePlace, Scope } from './scope.js';

const SCALAR_TESTS: Partial<Record<Lane, (value: Code) => Code>> = {
  integer: (value) =>
    js`typeof ${value} === "number" && ((${value} | 0) === ${value} || Number.isSafeInteger(${value}))`,
  number: (value) => js`Number.isFinite(${value})`,
  boolean: (value) => js`typeof ${value} === "boolean"`,
};

function castCode(scope: Scope, place: CodePlace, { lane, value }: Inlining): Code {
  const { caster } = place.node.field;
  if (caster === undefined || caster.rule.lane === lane) return value;
  const { cast, keepsText } = caster.rule;
  if (lane === 'string' && !scope.isChanged(caster) && keepsText?.(caster.params)) return value;
  return js`${scope.constant(cast)}(${argumentsOf(scope, place, caster, value, (cast?.length ?? 0) > 2)})`;
}

function branchOf(
  scope: Scope,
  place: CodePlace,
  test: Code,
  at: Inlining,
  proven: Check[],
  output: Code,
): Branch {
  return {
    test: js`${test} && ${passesCode(scope, place, at, proven)}`,
    body: (output === place.raw && place.keep) || js`${place.output} = ${output};`,
  };
}

function castBranches(
  scope: Scope,
  place: CodePlace,
  test: Code,
  at: Inlining,
  proven: Check[] = [],
): Branch[] {
  const output = scope.ifRunnable(() => castCode(scope, place, at));
  return output === undefined ? [] : [branchOf(scope, place, test, at, proven, output)];
}

/** Text in the usual spelling of a number, a date or a boolean is read once, for the checks and the output. */
function readBranches(scope: Scope, place: CodePlace, at: Inlining, locals: Code[]): Branch[] | undefined {
  const { caster } = place.node.field;
  const reading = caster && !scope.isChanged(caster) ? caster.rule.read?.(at, caster.params) : undefined;
  if (caster === undefined || reading === undefined) return undefined;
  const read = scope.name();
  locals.push(js`let ${read} = NaN;`);
  const { lane, value } = at;
  const output = { number: read, instant: js`new Date(${read})`, truth: js`${read} === 1` }[reading.as];
  const test = js`typeof ${value} === "string" && (${read} = ${reading.code}) === ${read}`;
  const known = reading.as === 'truth' ? at : inlining(scope, place, { lane, value, [reading.as]: read });
  return [branchOf(scope, place, test, known, [caster], output)];
}

function textBranches(scope: Scope, place: CodePlace, locals: Code[]): Branch[] {
  const { value, node } = place;
  const at = inlining(scope, place, { lane: 'string', value });
  const listed = listedTexts(node.field.checks.filter((check) => !scope.isChanged(check)));
  if (listed === undefined)
    return readBranches(scope, place, at, locals) ?? castBranches(scope, place, isText(value), at);
  const test = or(listed.texts.map((text) => js`${value} === ${scope.constant(text)}`));
  return castBranches(scope, place, js`typeof ${value} === "string" && ${test}`, at, [listed.check]);
}

/** The kinds of value other than text that a field's rules expect. */
function scalarLanes({ caster, checks }: Field): Lane[] {
  if (caster?.rule.lane !== undefined) return [caster.rule.lane];
  if (caster?.rule.gives === 'boolean') return ['boolean'];
  // A decimal may come as a number too.
  if (caster?.rule.name === 'decimal') return ['number'];
  if (checks.some(({ rule }) => rule.gives === 'string' || rule.gives === 'date')) return [];
  return checks.some(({ rule }) => rule.gives) ? ['integer'] : ['integer', 'number', 'boolean'];
}

/** The branches for a scalar. What they need declared goes to `locals`. */
export function leafBranches(scope: Scope, place: CodePlace, locals: Code[]): Branch[] {
  const { field } = place.node;
  if (field.caster !== undefined && !field.checks.includes(field.caster)) return [];
  const { value } = place;
  const scalars = scalarLanes(field).flatMap((lane) => {
    const test = SCALAR_TESTS[lane]?.(value);
    const at = inlining(scope, place, { lane, value, number: lane === 'boolean' ? undefined : value });
    return test === undefined ? [] : castBranches(scope, place, test, at);
  });
  const isTidy = js`typeof ${value} === "string" && (${isTrimmed(value)} || trimInvisible(${value}) === ${value})`;
  const text = textBranches(scope, place, locals).map(({ test, body }) => ({
    test: isTidiedByTrimming(scope) ? js`${isTidy} && ${test}` : test,
    body,
  }));
  return field.caster?.rule.lane === undefined ? [...text, ...scalars] : [...scalars, ...text];
}
