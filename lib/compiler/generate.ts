import { js, type Code } from '../base/code.js';
import type { PlanNode } from '../plan/node.js';
import { deepestOf } from '../runtime/settings.js';
import { isObject } from './lanes.js';
import { nothingBranches } from './nothing.js';
import { outputCode, readRecord } from './record.js';
import { chain, type CodePlace, type Scope } from './scope.js';
import { hasCode } from './value.js';

/** Generated code counts values in 32 bits, and leaves a larger input to the walk. */
const MOST_VALUES = 2 ** 30 - 1;

function topPlace(scope: Scope, node: PlanNode): CodePlace {
  return scope.place(node, js`node`, {
    rows: [],
    holder: undefined,
    beforeLoop: undefined,
    giveUp: js`return;`,
  });
}

/** Only own properties may be read, even after something has added to `Object.prototype`. */
function isPolluted({ keys }: Scope): Code {
  return js`${[...keys].map((key) => js`PLAIN[${key}] !== undefined ||`)} false`;
}

// The parentheses around a function ask V8 to compile it at once, in place of scanning it first and again later.

/** The body of a function of `constants` that returns the node's `Sprint`. */
export function sprintSource(scope: Scope, node: PlanNode): Code {
  const place = topPlace(scope, node);
  const body = scope.write(place);
  const { raw, output } = place;
  const items = Math.floor(Math.min(scope.settings.limits.items, MOST_VALUES));
  return js`let budget = 0;
    ${scope.setUp}
    const sprint = {
      needsRun: ${scope.runUses} > 0,
      isRecursive: ${scope.levels.size} > 0,
      stop: undefined,
      attempt: (function check(${raw}, run, rows, node) {
        const room = run === undefined ? ${deepestOf(scope.settings)} : run.deepest;
        if (room <= ${scope.routine.deepest} || ${isPolluted(scope)}) return;
        const start = run === undefined ? ${items} : Math.min(run.tally.left, ${MOST_VALUES}) | 0;
        let first, left = start, ${output};
        ${scope.prologue}
        ${body}
        if (left < 0 || ${output} === undefined) return;
        if (run !== undefined) run.tally.left -= start - left;
        return ${output};
      }),
    };
    return sprint;`;
}

/** A scalar's code stands here. A container has its own, which a visit finds. */
function fieldCode(scope: Scope, member: CodePlace): Code {
  const { node, ref, raw, output } = member;
  const [done, unusual] = [scope.name(), scope.name()];
  const at = { ...member, giveUp: js`break ${unusual};` };
  const isScalar = !node.isParent && node.field.shape === undefined && node.field.choices.length === 0;
  const isKnown = !scope.isUnknown(node) && node.resolve === undefined;
  const isHere = isKnown && isScalar && hasCode(node);
  const usual = isHere ? scope.write(at) : chain(isKnown ? nothingBranches(scope, at).first : [], at.giveUp);
  return js`if (${raw} !== undefined) tally.left--;
    ${done}: {
      ${unusual}: { if (tally.failures !== undefined && run.isOver) break ${done}; ${usual} break ${done}; }
      ${output} = ${isHere ? js`walk` : js`visit`}(run, ${ref}, ${raw}, rows);
    }`;
}

/** The body of a function of `constants` that returns the record's `FieldSprints`. */
export function fieldsSource(scope: Scope, node: PlanNode): Code {
  const place = topPlace(scope, node);
  const locals: Code[] = [];
  const { members, test, reads } = readRecord(scope, place, locals, false);
  const fields = members.map((member) => fieldCode(scope, member));
  return js`${scope.setUp}
    return (function checkFields(${place.raw}, run, rows, node) {
      ${scope.prologue} ${locals}
      let first, ${place.output};
      if (${isPolluted(scope)} || !(${isObject(place.raw)} && ${test})) return;
      const { tally } = run;
      ${reads} ${fields} ${outputCode(place, members, false)}
      return ${place.output};
    });`;
}
