import { js, type Code } from '../base/code.js';
import { isRequired } from '../plan/needed.js';
import type { PlanNode } from '../plan/node.js';
import { isObject } from './lanes.js';
import { ownCode } from './parent.js';
import { rowsOf, type Branch, type CodePlace, type Scope } from './scope.js';

/** The whole of a function that gives a value's output, or `undefined`. It counts against `budget`. */
function declare(scope: Scope, name: Code, isLevel: boolean, placeOf: (giveUp: Code) => CodePlace): void {
  const { code, routine } = scope.inRoutine(isLevel, () => {
    const place = placeOf(js`return;`);
    return js`const ${place.raw} = sent; let ${place.output};
      ${scope.write(place)}
      if (left < 0) return;
      budget = left;
      return ${place.output};`;
  });
  scope.setUp.push(js`const ${name} = (function checkValue(sent, run, rows, room) {
    if (room <= ${routine.deepest}) return;
    let first, left = budget | 0;
    ${code}
  });`);
}

function callCode({ output, giveUp }: CodePlace, call: Code): Code {
  return js`budget = left; if ((${output} = ${call}) === undefined) ${giveUp} left = budget;`;
}

const NOTHING_AROUND = { rows: [], holder: undefined, beforeLoop: undefined };

/** Gives a container a function of its own, since V8 does not optimise a very long one. */
export function separateCode(scope: Scope, place: CodePlace): Code {
  const name = scope.name();
  const before = scope.runUses;
  declare(scope, name, scope.routine.isLevel, (giveUp) => ({
    ...scope.place(place.node, place.ref, { ...NOTHING_AROUND, giveUp }),
    isJudged: place.isJudged,
  }));
  const rows = scope.runUses === before ? js`rows` : rowsOf(place.rows);
  return callCode(place, js`${name}(${place.raw}, run, ${rows}, room)`);
}

/** The branch for a shape inside itself: its own rules here, and then the function that all its levels share. */
export function levelBranch(scope: Scope, place: CodePlace, level: PlanNode): Branch {
  const { node, value } = place;
  let name = scope.levels.get(level);
  if (name === undefined) {
    scope.levels.set(level, (name = scope.name()));
    declare(scope, name, true, (giveUp) => ({
      ...scope.place(level, js`undefined`, { ...NOTHING_AROUND, giveUp }),
      isJudged: true,
    }));
  }
  // An object that gets past a required field is filled.
  const filled = level.children.some(({ field }) => isRequired(field)) ? js`true` : js`isFilled(${value})`;
  const cut = node.field.segments.length - level.field.segments.length;
  return {
    test: isObject(value),
    body: js`${ownCode(scope, place, { lane: 'record', filled })}
      ${callCode(place, js`${name}(${value}, run, rows, room - ${cut})`)}`,
  };
}
