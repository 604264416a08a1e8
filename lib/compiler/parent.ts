import { js, type Code } from '../base/code.js';
import type { Inlining } from '../definition/inline.js';
import { inlining, passesCode } from './checks.js';
import { isDirect, seesNothing } from './lanes.js';
import { rowsOf, wholeValue, type Place, type Scope } from './scope.js';

type Known = Pick<Inlining, 'lane' | 'filled'>;

/** A condition under which a parent's own checks pass, if no item of it is left out. */
function ownCode(scope: Scope, place: Place, known: Known): Code | undefined {
  const { field, weighs } = place.node;
  const isCounted =
    weighs === 'count' &&
    known.lane === 'list' &&
    !field.checks.some((check) => seesNothing(check) && !check.pure);
  if (!field.checks.every(isDirect) || (weighs !== undefined && !isCounted)) return undefined;
  return passesCode(scope, place, inlining(scope, place, { ...known, value: place.value }));
}

function withKeys(scope: Scope, place: Place, verdict: Code, contents: Code): Code {
  const { ref, value, output } = place;
  const renamed = scope.name();
  return js`const ${renamed} = !(${verdict} === "failed" && ${ref}.field.bail) &&
      checkKeys(run, ${ref}, ${value}, ${rowsOf(place)}, ${scope.constant(scope.task.delegate())});
    ${contents}
    if (${renamed}) ${output} = withKeys(${output}, ${renamed});`;
}

/** The contents of a parent whose own rules are about the items that come out. */
function withRecount(scope: Scope, place: Place, isAsSent: Code, contents: Code): Code {
  const { ref, value, output } = place;
  const [known, order, late] = [scope.name(), scope.name(), scope.name()];
  const rows = rowsOf(place);
  return js`const ${known} = run.failures?.length ?? 0, ${order} = run.clock, ${late} = run.late;
    ${contents}
    if (!${isAsSent} || ${output}.length < ${value}.length) {
      if (${isAsSent}) reweigh(run, ${ref}, ${wholeValue(place)}, ${rows}, visit, ${known}, ${order});
      if (run.late === ${late}) recount(run, ${ref}, ${output}, ${rows});
    }`;
}

/** Checks a parent that is in its lane, and unless it is excluded goes on to its keys and its contents. */
export function parentCode(scope: Scope, place: Place, known: Known, contents: Code): Code {
  const { node, ref, value, output, sprint } = place;
  const own = ownCode(scope, place, known) ?? js`false`;
  const { build } = node.nested ?? {};
  const built = build
    ? js`if (run.failures === undefined) ${output} = ${scope.constant(build)}(${output});`
    : [];
  if (sprint !== undefined) {
    const isWhole =
      node.weighs && known.lane === 'list'
        ? js`if (${output}.length < ${value}.length) ${sprint.giveUp}`
        : [];
    return js`if (!${own}) ${sprint.giveUp} ${contents} ${isWhole} ${built}`;
  }
  const [passes, verdict, rows] = [scope.name(), scope.name(), rowsOf(place)];
  const judged = node.weighs
    ? js`weighed(run, ${ref}, ${wholeValue(place)}, ${rows}, visit)`
    : wholeValue(place);
  let steps = node.weighs ? withRecount(scope, place, passes, contents) : contents;
  if (node.keys !== undefined && known.lane === 'record') steps = withKeys(scope, place, verdict, steps);
  return js`const ${passes} = ${own}, ${verdict} = ${passes} ? "passed" : judge(run, ${ref}.field, ${judged}, ${rows});
    if (${verdict} !== "excluded") { ${steps} ${built} }`;
}
