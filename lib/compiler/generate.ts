import { js, type Code } from '../base/code.js';
import type { PlanNode } from '../plan/node.js';
import { deepestOf } from '../runtime/run.js';
import { collectionBranches } from './collection.js';
import { isAsSent, isText, isTrimmed, trims } from './lanes.js';
import { leafBranches } from './leaf.js';
import { nothingBranches } from './nothing.js';
import { recordBranch } from './record.js';
import {
  chain,
  rowsOf,
  Scope,
  tidied,
  walked,
  wholeValue,
  type Branch,
  type Place,
  type Task,
} from './scope.js';
import { delegated, maySprint, sprintCode, VALUES_PER_FUNCTION } from './sprint.js';
import { anyOfBranches, variantBranches } from './union.js';

/** The place with its value converted, trimmed and defaulted. The walk does that, unless it would change nothing. */
function normalised(scope: Scope, place: Place, mayBeAbsent: boolean, locals: Code[]): Place {
  const { node, ref, raw } = place;
  const { field } = node;
  const hasDefault = mayBeAbsent && field.fallback !== undefined;
  const isScalar = !node.isParent && field.choices.length === 0;
  const isAlways =
    field.conversions.length > 0 || node.nested?.prepare !== undefined || (hasDefault && !isScalar);
  const mayTrim = !node.isParent && trims(scope, place, field);
  if (!isAlways && !hasDefault && !mayTrim) return place;
  const value = scope.name();
  const read = js`normalise(run, ${ref}.field, ${tidied(place, raw)}, ${rowsOf(place)})`;
  if (isAlways) {
    locals.push(js`const ${value} = ${node.nested?.prepare ? js`prepared(run, ${ref}, ${read})` : read};`);
    return { ...place, value, isRemade: true, tag: undefined };
  }
  const isGiven = hasDefault ? js`${raw} !== undefined` : js`true`;
  const isKept = mayTrim ? js`(typeof ${raw} !== "string" || ${isText(raw)} && ${isTrimmed(raw)})` : js`true`;
  locals.push(js`const ${value} = ${isGiven} && ${isKept} ? ${raw} : ${read};`);
  return { ...place, value };
}

function valueBranches(scope: Scope, place: Place, locals: Code[]): Branch[] {
  const { field, children, each, isParent, keys } = place.node;
  if (field.choices.length > 0) return anyOfBranches(scope, place, locals);
  if (!isParent) return keys === undefined ? leafBranches(scope, place, locals) : [];
  if (field.segments.length >= deepestOf(scope.task.settings)) return [];
  if (each !== undefined) return children.length === 0 ? collectionBranches(scope, place, each) : [];
  // A plain read of `constructor` would find the prototype's.
  const isReadable = field.shape !== 'list' && !children.some(({ key }) => key in Object.prototype);
  return isReadable ? [recordBranch(scope, place, locals)] : [];
}

function withTransforms(scope: Scope, place: Place, { test, body }: Branch): Branch {
  const { ref, output } = place;
  const waits = scope.name();
  return {
    test,
    body: js`const ${waits} = run.waits; ${body}
      ${output} = finish(run, ${ref}.field, ${wholeValue(place)}, ${output}, ${rowsOf(place)}, ${waits});`,
  };
}

/** The code for a node whose rules are known only once the value is. */
function narrowed(scope: Scope, place: Place): Code {
  const { ref, output } = place;
  const sent = scope.name();
  const delegate = scope.constant(scope.task.delegate());
  return js`const ${sent} = ${tidied(place, place.raw)};
    ${output} = visitNarrower(run, ${ref}, ${sent}, ${rowsOf(place)}, ${delegate});`;
}

/** The code for one value. */
function write(scope: Scope, sent: Place): Code {
  const { node } = sent;
  const { field } = node;
  if (scope.task.variance?.unknown.has(node)) return walked(sent);
  // The walk keeps what it makes of the root for other fields to read.
  if (field.segments.length === 0 && (!isAsSent(field) || (field.trim && !node.isParent)))
    return walked(sent);
  if (node.resolve !== undefined) return js`{ ${narrowed(scope, sent)} }`;
  if (sent.sprint !== undefined || !(node.isParent || field.choices.length > 0)) return laneCode(scope, sent);
  if (scope.size > VALUES_PER_FUNCTION && !scope.isCopied(node)) return delegated(scope, sent);
  return maySprint(scope, node) ? sprintCode(scope, sent) : laneCode(scope, sent);
}

/** A branch for each usual kind of value, and the walk for all else. */
function laneCode(scope: Scope, sent: Place): Code {
  const { node } = sent;
  const { field } = node;
  const { first, last, coversAbsent } = nothingBranches(scope, sent);
  // A variant with very many options looks its option up, since a chain of tests would be slow and deep.
  if (node.unfold !== undefined || (node.variant?.options.size ?? 0) > VALUES_PER_FUNCTION)
    return chain(first, narrowed(scope, sent));
  const locals: Code[] = [];
  const place = normalised(scope, sent, field.fallback !== undefined && !coversAbsent, locals);
  if (field.segments.length === 0 && node.nested?.prepare) locals.push(js`run.input = ${place.value};`);
  let branches = node.variant
    ? variantBranches(scope, place, node.variant, locals)
    : valueBranches(scope, place, locals);
  if (field.transforms.length > 0 && !node.variant)
    branches = branches.map((one) => withTransforms(scope, place, one));
  return chain(first, js`${locals} ${chain([...branches, ...last], walked(sent))}`);
}

/** The body of a function of `runtime` and `constants`, and those constants. It returns a `Walk` for the node. */
export function generate(
  node: PlanNode,
  task: Task,
  isWhole: boolean,
): { source: string; constants: unknown[] } {
  const scope = new Scope(task, write, isWhole ? undefined : node);
  const place = scope.place(node, js`run.plan`, {
    rows: isWhole ? [] : [scope.outerRows],
    holder: undefined,
    sprint: undefined,
    isUntidy: isWhole && task.settings.blank === 'null',
  });
  const body = scope.write(place);
  // Only own properties may be read, even after something has added to Object.prototype.
  const polluted = [...scope.keys].map((key) => js`PLAIN[${key}] !== undefined ||`);
  // The parentheses ask V8 to compile the function at once, in place of scanning it first and again later.
  const { source } = js`${scope.setUp}
    return (function validate(run, ${place.raw}, rows) {
      ${scope.prologue}
      let ${place.output};
      if (${polluted} false) ${walked(place)} else ${body}
      return ${place.output};
    });`;
  return { source, constants: scope.constants };
}
