import { js, type Code } from '../base/code.js';
import { isAsSent } from '../plan/needed.js';
import type { PlanNode } from '../plan/node.js';
import { collectionBranch } from './collection.js';
import { isDirect } from './lanes.js';
import { leafBranches } from './leaf.js';
import { normalised } from './normalised.js';
import { nothingBranches } from './nothing.js';
import { wholeBranches } from './parent.js';
import { isReadable, recordBranch } from './record.js';
import { chain, type Branch, type CodePlace, type Scope } from './scope.js';
import { levelBranch, separateCode } from './subroutine.js';
import { anyOfBranches, isBareChoice, variantBranches } from './union.js';

/** Past this many values, each further container gets a function of its own. A variant has no more options. */
const VALUES_PER_FUNCTION = 200;

/** Whether a container's own rules see its items as they were sent. */
function isShownAsSent({ weighs, each }: PlanNode): boolean {
  return weighs !== 'items' || (each !== undefined && isAsSent(each.field) && !each.field.trim);
}

/** Whether code can be written for a node, those below it apart. It must run none of the user's rules. */
export function hasCode(node: PlanNode): boolean {
  const { field, resolve, nested, variant, keys, each, children, isParent } = node;
  const isOwn = field.checks.every((check) => isDirect(check) || check.options !== undefined);
  if (!isOwn || field.transforms.length > 0 || field.computed || resolve || nested?.prepare) return false;
  // The walk keeps what it makes of the root for other fields to read.
  if (field.segments.length === 0 && (!isAsSent(field) || (field.trim && !isParent))) return false;
  if (field.choices.length > 0) return isBareChoice(node);
  // Each option would convert the value again.
  if (variant !== undefined)
    return variant.options.size <= VALUES_PER_FUNCTION && field.conversions.length === 0;
  if (each !== undefined) return children.length === 0 && isShownAsSent(node);
  return keys === undefined && (!isParent || isReadable(node));
}

function valueBranches(scope: Scope, place: CodePlace, locals: Code[]): Branch[] {
  const { field, each, isParent, variant, unfold } = place.node;
  if (unfold !== undefined) return [levelBranch(scope, place, unfold())];
  if (variant !== undefined) return variantBranches(scope, place, variant, locals);
  if (field.choices.length > 0) return anyOfBranches(scope, place, locals);
  if (each !== undefined) return [collectionBranch(scope, place, each)];
  if (isParent) return [recordBranch(scope, place, locals)];
  return field.shape === undefined ? leafBranches(scope, place, locals) : wholeBranches(scope, place);
}

/** The code for one value whose node `hasCode`: a branch for each usual kind of value. It gives up on all others. */
export function valueCode(scope: Scope, sent: CodePlace): Code {
  const locals: Code[] = [];
  if (sent.isJudged) {
    const branches = valueBranches(scope, sent, locals);
    return js`{ ${locals} ${chain(branches, sent.giveUp)} }`;
  }
  const { first, last, coversAbsent } = nothingBranches(scope, sent);
  if (sent.node.field.withheld) return chain(first, sent.giveUp);
  if (sent.node.isParent && scope.routine.size > VALUES_PER_FUNCTION)
    return chain(first, separateCode(scope, sent));
  const place = normalised(scope, sent, !coversAbsent, locals);
  const branches = valueBranches(scope, place, locals);
  return chain(first, js`${locals} ${chain([...branches, ...last], sent.giveUp)}`);
}
