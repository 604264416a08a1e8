import { js, type Code } from '../base/code.js';
import { EACH } from '../base/path.js';
import type { PlanNode } from '../plan/node.js';
import { nodesOf } from '../plan/tree-node.js';
import { isSelfContained } from './lanes.js';
import { walked, type Place, type Scope } from './scope.js';

/** V8 does not optimise a very long function, so past this many values each further parent gets its own. */
export const VALUES_PER_FUNCTION = 200;

/**
 * Rows are taken this many to a call. In one long loop, V8 swaps in code that lacks the function's constants, and
 * may stay with it for thousands of validations.
 */
const ROWS_PER_CALL = 64;

/** Whether a first try at the node can be given up with nothing done, and little lost. */
export function maySprint(scope: Scope, top: PlanNode): boolean {
  const { segments } = top.field;
  const nodes = nodesOf(top);
  // Each row of a list has a sprint of its own, and a list within a row is part of that.
  const isRow = segments.at(-1) === EACH && top.each === undefined;
  if (top === scope.retried || nodes.length > VALUES_PER_FUNCTION) return false;
  return nodes.every((node) => {
    const isBuiltLast = node.nested?.build === undefined || node.field.segments.length === segments.length;
    const isKnown = !scope.task.variance?.unknown.has(node) && !node.keys && node.weighs !== 'items';
    return isSelfContained(node) && isBuiltLast && isKnown && (isRow || node.each === undefined);
  });
}

/** Hands a value to a function of its own, in which only the fields that leave their lanes go to the walk. */
export function delegated(scope: Scope, place: Place): Code {
  // A node that each request makes anew would never come often enough to get one.
  return walked(place, scope.isCopied(place.node) ? js`visit` : scope.constant(scope.task.delegate()));
}

export function sprintCode(scope: Scope, place: Place): Code {
  const [done, label, spent] = [scope.name(), scope.name(), scope.name()];
  return js`${done}: {
    ${label}: {
      let ${spent} = 0;
      ${scope.write({ ...place, sprint: { giveUp: js`break ${label};`, spent } })}
      run.left -= ${spent};
      break ${done};
    }
    ${delegated(scope, place)}
  }`;
}

/** The names in the loop over a list: it, its length and its counter, then the output and how many items it has. */
export type Loop = Readonly<Record<'list' | 'length' | 'index' | 'items' | 'kept', Code>>;

/** Sprints through the rows of a list in a function of their own, which returns at the first that it gives up. */
export function rowSprints(scope: Scope, item: Place, { list, length, index, items, kept }: Loop): Code {
  const [rowsFrom, label, spent, total, end, from] = Array.from({ length: 6 }, () => scope.name());
  const { code, captured } = scope.capturing(() =>
    scope.write({ ...item, sprint: { giveUp: js`break ${label};`, spent } }),
  );
  const counters = item.rows.filter((row) => row !== scope.outerRows);
  const names = [
    ...new Set([
      list,
      items,
      end,
      ...counters,
      ...captured,
      ...(scope.isCopied(item.node) ? [item.ref] : []),
    ]),
  ].map((name) => js`${name},`);
  // V8 knows nothing of an argument, and would check on every row that the counters are whole numbers.
  scope.setUp.push(js`const ${rowsFrom} = (function validateRows(run, rows, ${names}) {
    ${index} |= 0; ${end} |= 0;
    let ${total} = 0;
    ${label}: for (; ${index} < ${end}; ${index}++) {
      const ${item.raw} = ${list}[${index}];
      let ${item.output}, ${spent} = ${total};
      ${code}
      if (${item.output} === undefined) break;
      ${items}[${index}] = ${item.output};
      ${total} = ${spent};
    }
    run.left -= ${total};
    return ${index};
  });`);
  return js`for (let ${index} = 0; ${index} < ${length}; ) {
    const ${from} = ${index}, ${end} = Math.min(${length}, ${index} + ${ROWS_PER_CALL});
    ${index} = ${rowsFrom}(run, rows, ${names});
    ${kept} += ${index} - ${from};
    if (${index} === ${end}) continue;
    const ${item.raw} = ${list}[${index}];
    let ${item.output};
    ${delegated(scope, item)}
    if ((${items}[${index}] = ${item.output}) !== undefined) ${kept}++;
    ${index}++;
  }`;
}
