import { js, type Code } from '../base/code.js';
import type { Lane } from '../definition/rule.js';
import type { Field } from '../plan/node.js';
import { isPlain } from './lane.js';
import { rowsOf, type Place, type Scope } from './scope.js';

function contextOf(place: Place): Code {
  return js`, new FieldContext(run, ${place.node}.field, ${place.value}, ${rowsOf(place)})`;
}

function checkCode(scope: Scope, field: Field, index: number, lane: Lane, place: Place, exit: Code): Code[] {
  const { rule, pure } = field.checks[index];
  const check = js`${place.node}.field.checks[${index}]`;
  const params = (): Code => scope.bind(js`${check}.params`);
  const sure =
    rule.lane === lane || rule.inline?.(lane, place.value, (name) => scope.bind(js`${params()}[${name}]`));
  if (sure === true) return [];
  const asked = js`${scope.bind(js`${check}.rule`)}.passes(${place.value}, ${params()}${pure ? [] : contextOf(place)})`;
  const failure = js`fail(run, ${place.node}, ${index}, ${place.value}, ${rowsOf(place)});`;
  return [
    js`if (!(${sure ? js`${sure} || ${asked}` : asked})) { ${failure} ${field.bail || rule.implicit ? js`break ${exit};` : []} }`,
  ];
}

/** The checks of a field that `isPlain`, for a value in the lane. */
function plainChecks(scope: Scope, field: Field, lane: Lane, place: Place): Code {
  const exit = scope.name();
  return js`${exit}: { ${field.checks.flatMap((_, index) => checkCode(scope, field, index, lane, place, exit))} }`;
}

/** Checks a parent that is in its lane, and goes on to `contents` unless it is excluded. */
export function parentCode(scope: Scope, field: Field, lane: Lane, place: Place, contents: Code): Code {
  if (isPlain(field)) return js`${plainChecks(scope, field, lane, place)} ${contents}`;
  return js`if (judge(run, ${place.node}.field, ${place.value}, ${rowsOf(place)}) !== "excluded") { ${contents} }`;
}

/** Checks a leaf that is in its lane, and sets its output. */
export function leafCode(scope: Scope, field: Field, lane: Lane, place: Place): Code {
  const { node, value, output } = place;
  if (!isPlain(field)) return js`${output} = visit(run, ${node}, ${value}, ${rowsOf(place)});`;
  const checks = plainChecks(scope, field, lane, place);
  if (field.caster === undefined || field.caster.rule.lane === lane)
    return js`${checks} ${output} = ${value};`;
  const caster = scope.bind(js`${node}.field.caster`);
  const context = (field.caster.rule.cast?.length ?? 0) < 3 ? [] : contextOf(place);
  const cast = js`${scope.bind(js`${caster}.rule`)}.cast(${value}, ${scope.bind(js`${caster}.params`)}${context})`;
  // After any failure the output is thrown away, and this value may be one that cannot be cast.
  return js`${checks} ${output} = run.failures === undefined ? ${cast} : ${value};`;
}
