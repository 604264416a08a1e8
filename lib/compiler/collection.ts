import { js, type Code } from '../base/code.js';
import { EACH } from '../base/path.js';
import type { PlanNode } from '../plan/node.js';
import { isObject, isPlainRecord, prototypeOf } from './lanes.js';
import { buildCode, ownCode } from './parent.js';
import { counted, type Branch, type CodePlace, type Scope } from './scope.js';

/**
 * Rows are taken this many to a call. In one long loop, V8 swaps in code that lacks the function's constants, and
 * may stay with it for thousands of validations.
 */
const ROWS_PER_CALL = 64;

/** The names in the loop over a list: it, its counter and where that ends, and the output. */
type Loop = Readonly<Record<'list' | 'index' | 'end' | 'items', Code>>;

function isOutermost({ routine }: Scope, { node }: CodePlace): boolean {
  return !routine.isLevel && !node.field.segments.includes(EACH);
}

/**
 * Most scalars come out as they were sent, so their list is copied at once and only the others are written. A list
 * within a list is mostly too short to be worth that call.
 */
function isCopiedFirst(scope: Scope, place: CodePlace): boolean {
  const { isParent, field } = place.node.each as PlanNode;
  return !isParent && field.choices.length === 0 && isOutermost(scope, place);
}

function itemOf(
  scope: Scope,
  place: CodePlace,
  node: PlanNode,
  row: Code,
  giveUp: Code,
): CodePlace & { beforeLoop: Code[] } {
  const around = { rows: [...place.rows, row], holder: place.holder, beforeLoop: undefined, giveUp };
  return { ...scope.place(node, js`${place.ref}.each`, around), beforeLoop: [] };
}

/** `atStart` runs before each item. An item that does not come out is left to the walk, which closes the gap. */
function loopCode(scope: Scope, place: CodePlace, loop: Loop, giveUp: Code, atStart = js``): Code {
  const { list, index, end, items } = loop;
  const each = place.node.each as PlanNode;
  const item = itemOf(scope, place, each, index, giveUp);
  const code = scope.write({ ...item, keep: isCopiedFirst(scope, place) ? js`continue;` : undefined });
  return js`${item.beforeLoop}
    for (; ${index} < ${end}; ${index}++) {
      ${atStart}
      const ${item.raw} = ${list}[${index}];
      let ${item.output};
      ${code}
      if (${item.output} === undefined) ${giveUp}
      ${items}[${index}] = ${item.output};
    }`;
}

/** The loop of a list that lies in no other. It gets a function of its own, and notes where that gives up. */
function chunkedCode(scope: Scope, place: CodePlace, loop: Loop): Code {
  const { list, index, end, items } = loop;
  const [rowsFrom, label, before, start] = [scope.name(), scope.name(), scope.name(), scope.name()];
  const { code, routine } = scope.inRoutine(false, () =>
    loopCode(scope, place, loop, js`break ${label};`, js`${before} = left;`),
  );
  const outer = new Set<Code>();
  for (let holder = place.holder; holder !== undefined; holder = holder.place.holder)
    for (const name of [holder.place.value, ...holder.members.map(({ raw }) => raw)]) outer.add(name);
  const captured = [...routine.captured].filter((name) => outer.has(name));
  const names = [...new Set([list, items, index, end, ...captured])].map((name) => js`${name},`);
  scope.routine.deepest = Math.max(scope.routine.deepest, routine.deepest);
  // V8 knows nothing of an argument, and would check on every row that the counters are whole numbers.
  scope.setUp.push(js`const ${rowsFrom} = (function checkRows(run, rows, room, ${names}) {
    ${index} |= 0; ${end} |= 0;
    let first, left = budget | 0, ${before} = left;
    ${label}: { ${code} ${before} = left; }
    budget = ${before};
    return ${index};
  });`);
  return js`const ${start} = budget = left;
    while (${index} < ${list}.length) {
      const ${end} = Math.min(${list}.length, ${index} + ${ROWS_PER_CALL});
      if ((${index} = ${rowsFrom}(run, rows, room, ${names})) === ${end}) continue;
      sprint.stop = { node: ${place.ref}, list: ${list}, items: ${items}, done: ${index}, spent: ${start} - budget };
      ${place.giveUp}
    }
    left = budget;`;
}

function listBranch(scope: Scope, place: CodePlace): Branch {
  const { node, value, output, giveUp } = place;
  const loop = { list: value, index: scope.name(), end: scope.name(), items: scope.name() };
  const { index, end, items } = loop;
  const own = ownCode(scope, place, { lane: 'list' });
  const rows = isOutermost(scope, place)
    ? chunkedCode(scope, place, loop)
    : js`const ${end} = ${value}.length; ${loopCode(scope, place, loop, giveUp)}`;
  const made = isCopiedFirst(scope, place) ? js`${value}.slice()` : js`new Array(${value}.length)`;
  // An empty list has a branch of its own below: were `items` one of two kinds of list, each store would ask which.
  // `slice` would give a list of the same class.
  const isPlain = isCopiedFirst(scope, place) ? js`${prototypeOf(value)} === LIST` : js`true`;
  // Where an object will do too, a form's list may stand for one.
  const isAsSent = node.field.shape === 'list' ? js`true` : js`!run?.call?.form`;
  return {
    test: js`Array.isArray(${value}) && ${isPlain} && ${isAsSent}`,
    body: js`if (${value}.length > left) ${giveUp}
      ${counted(js`${value}.length`)} ${own}
      if (${value}.length === 0) ${output} = [];
      else {
        const ${items} = ${made};
        let ${index} = 0;
        ${rows}
        ${output} = ${items};
      }`,
  };
}

/** Gives up unless a key passes the rules for keys, and keeps its name. */
function keyCode(scope: Scope, place: CodePlace, keys: PlanNode, key: Code): Code {
  const at = itemOf(scope, place, keys, key, place.giveUp);
  const mayRename = keys.field.trim || keys.field.conversions.length > 0;
  return js`const ${at.raw} = ${key}; let ${at.output};
    ${scope.write({ ...at, beforeLoop: undefined })}
    ${mayRename ? js`if (${at.output} !== ${key}) ${place.giveUp}` : []}`;
}

function mapBranch(scope: Scope, place: CodePlace, each: PlanNode): Branch {
  const { node, value, output, giveUp } = place;
  const key = scope.name();
  const own = ownCode(scope, place, { lane: 'record', filled: js`isFilled(${value})` });
  const item = itemOf(scope, place, each, key, giveUp);
  const keys = node.keys === undefined ? [] : keyCode(scope, place, node.keys, key);
  const code = scope.write(item);
  const body = js`${own} ${item.beforeLoop}
    ${output} = {};
    for (const ${key} in ${value}) {
      if (!hasOwnProperty.call(${value}, ${key}) || ${key} === "__proto__" || --left < 0) ${giveUp}
      ${keys}
      const ${item.raw} = ${value}[${key}];
      let ${item.output};
      ${code}
      if (${item.output} === undefined) ${giveUp}
      ${output}[${key}] = ${item.output};
    }
    ${buildCode(scope, place)}`;
  return { test: js`${isObject(value)} && ${isPlainRecord(value)}`, body };
}

/** The branch for what `*` walks. */
export function collectionBranch(scope: Scope, place: CodePlace, each: PlanNode): Branch {
  return place.node.field.shape === 'record' ? mapBranch(scope, place, each) : listBranch(scope, place);
}
