import { js, type Code } from '../base/code.js';
import type { PlanNode } from '../plan/node.js';
import { parentCode } from './parent.js';
import { isObject, isPlainRecord } from './lanes.js';
import { areContentsUntidy, rowsOf, type Branch, type Place, type Scope } from './scope.js';
import { maySprint, rowSprints, VALUES_PER_FUNCTION, type Loop } from './sprint.js';

function itemOf(scope: Scope, place: Place, each: PlanNode, row: Code): Place {
  const around = {
    rows: [...place.rows, row],
    holder: place.holder,
    sprint: place.sprint,
    isUntidy: areContentsUntidy(place),
  };
  return scope.place(each, js`${place.ref}.each`, around);
}

function spent(place: Place, count: Code): Code {
  const { sprint } = place;
  if (sprint !== undefined) return js`if ((${sprint.spent} += ${count}) > run.left) ${sprint.giveUp}`;
  return js`if ((run.left -= ${count}) < 0) spend(run, 0, ${place.ref}.field, ${rowsOf(place)});`;
}

/** Items are written at their own index, which needs no second counter. This closes the gaps of those left out. */
export function compacted(items: unknown[]): unknown[] {
  let kept = 0;
  for (let index = 0; index < items.length; index++)
    if (items[index] !== undefined) items[kept++] = items[index];
  items.length = kept;
  return items;
}

function plainLoop(scope: Scope, item: Place, { list, length, index, items, kept }: Loop): Code {
  return js`for (let ${index} = 0; ${index} < ${length}; ${index}++) {
    const ${item.raw} = ${list}[${index}];
    let ${item.output};
    ${scope.write(item)}
    if ((${items}[${index}] = ${item.output}) !== undefined) ${kept}++;
  }`;
}

function listBranch(scope: Scope, place: Place, each: PlanNode): Branch {
  const { node, value, output } = place;
  const [index, length, kept, items] = [scope.name(), scope.name(), scope.name(), scope.name()];
  const item = itemOf(scope, place, each, index);
  const names = { list: value, length, index, items, kept };
  const isSprinted =
    place.sprint === undefined && scope.size <= VALUES_PER_FUNCTION && maySprint(scope, each);
  const rows = (isSprinted ? rowSprints : plainLoop)(scope, item, names);
  const loop = js`const ${length} = ${value}.length;
    ${spent(place, length)}
    const ${items} = ${length} === 0 ? [] : new Array(${length});
    let ${kept} = 0;
    ${rows}
    ${output} = ${kept} < ${length} ? compacted(${items}) : ${items};`;
  // Where an object will do too, a form's list may stand for one.
  const isAsSent = node.field.shape === 'list' ? js`true` : js`!run.call?.form`;
  return {
    test: js`Array.isArray(${value}) && ${isAsSent}`,
    body: parentCode(scope, place, { lane: 'list' }, loop),
  };
}

function mapBranch(scope: Scope, place: Place, each: PlanNode): Branch {
  const { value, output } = place;
  const [keys, key] = [scope.name(), scope.name()];
  const item = itemOf(scope, place, each, key);
  const loop = js`const ${keys} = Object.keys(${value});
    ${spent(place, js`${keys}.length`)}
    ${output} = {};
    for (const ${key} of ${keys}) {
      const ${item.raw} = ${value}[${key}];
      let ${item.output};
      ${scope.write(item)}
      if (${item.output} === undefined) continue;
      if (${key} === "__proto__") setOwn(${output}, ${key}, ${item.output});
      else ${output}[${key}] = ${item.output};
    }`;
  return {
    test: js`${isObject(value)} && ${isPlainRecord(value)}`,
    body: parentCode(scope, place, { lane: 'record' }, loop),
  };
}

/** The branch for what `*` walks. */
export function collectionBranches(scope: Scope, place: Place, each: PlanNode): Branch[] {
  return [(place.node.field.shape === 'record' ? mapBranch : listBranch)(scope, place, each)];
}
