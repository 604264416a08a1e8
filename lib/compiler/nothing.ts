import { js, type Code } from '../base/code.js';
import { EACH, NO_ROWS } from '../base/path.js';
import { isAsSent, isRequired } from '../plan/needed.js';
import type { PlanNode } from '../plan/node.js';
import { Run } from '../runtime/run.js';
import { walk } from '../runtime/visit.js';
import { inlining, passesCode } from './checks.js';
import { isDirect, seesNothing } from './lanes.js';
import type { Branch, CodePlace, Scope } from './scope.js';

// What becomes of an absent field, of `null` and of empty text has many cases: defaults, `sometimes`, the
// `blank` option. None is repeated here. Where the answer is always the same, the walk is asked for it beforehand.

/** Whether no rule that sees this value looks beyond it, or is the user's. */
function isForeseeable(top: PlanNode, value: unknown): boolean {
  const holds = (node: PlanNode, isSkipped: boolean): boolean => {
    const { field, resolve, unfold, children } = node;
    if (resolve !== undefined || (unfold !== undefined && field.segments.at(-1) === EACH)) return false;
    if (isSkipped && field.fallback === undefined)
      return (
        field.checks.every((check) => check.pure || !seesNothing(check)) &&
        children.every((child) => holds(child, true))
      );
    const isOwn = !field.computed && field.transforms.length === 0 && field.checks.every(({ pure }) => pure);
    return isOwn && node === top && !node.isParent;
  };
  return holds(top, value !== '' || (top.field.blank !== 'value' && top.field.nullable));
}

/** The scalar that the walk always gives for this value, if it does. */
function foreseen(node: PlanNode, value: unknown, { settings }: Scope): { output: unknown } | undefined {
  if (!isForeseeable(node, value)) return undefined;
  const outputs = [];
  for (const call of [undefined, { form: true }]) {
    const run = new Run(undefined, node, settings, call);
    const output = walk(run, node, value, NO_ROWS);
    if (run.hasFailed || (typeof output === 'object' && output !== null)) return undefined;
    outputs.push(output);
  }
  return Object.is(outputs[0], outputs[1]) ? { output: outputs[0] } : undefined;
}

interface Case extends Branch {
  /** Whether the value alone takes the branch. */
  readonly isSure: boolean;
}

function foreseenBranch(scope: Scope, { node, output }: CodePlace, sent: unknown, test: Code): Case[] {
  const known = scope.isCopied(node) ? undefined : foreseen(node, sent, scope);
  if (known === undefined) return [];
  const body = known.output === undefined ? js`` : js`${output} = ${scope.constant(known.output)};`;
  return [{ test, body, isSure: true }];
}

/** For a field whose presence rules ask about other fields, such as `required_if`. */
function askedBranch(scope: Scope, place: CodePlace, lane: 'absent' | 'null', nothing: Code): Case[] {
  const { node, raw, output } = place;
  const isAsked = node.field.checks.every((check) => isDirect(check) || !seesNothing(check));
  if (!isAsked || node.field.withheld || node.isParent || !isAsSent(node.field)) return [];
  const passes = passesCode(scope, place, inlining(scope, place, { lane, value: raw }));
  return [{ test: js`${raw} === ${nothing} && ${passes}`, body: js`${output} = ${nothing};`, isSure: false }];
}

/** For a field whose first rule leaves it out. Rules before an exclusion still apply, so a later one is the walk's. */
function excludedBranch(scope: Scope, place: CodePlace): Branch[] {
  const { checks, computed } = place.node.field;
  const [check] = checks;
  if (!check?.builtIn || scope.isChanged(check) || computed || place.node.nested?.prepare) return [];
  const at = inlining(scope, place, { lane: 'absent', value: place.raw });
  const test = scope.ifRunnable(() => check.rule.excludesIf?.(at, check.params));
  return test ? [{ test, body: js`` }] : [];
}

interface Nothing {
  /** For an excluded field, `null` and no value at all, which are told without reading the value. */
  readonly first: Branch[];
  /** For empty text. */
  readonly last: Branch[];
  readonly coversAbsent: boolean;
}

export function nothingBranches(scope: Scope, place: CodePlace): Nothing {
  const { node, raw } = place;
  const { field } = node;
  const isUntidy = field.blank === 'null';
  if (isRequired(field) || field.segments.length === 0) return { first: [], last: [], coversAbsent: false };
  const branch = (sent: undefined | null, lane: 'absent' | 'null', code: Code): Case[] => {
    const known = foreseenBranch(scope, place, sent, js`${raw} === ${code}`);
    return known.length > 0 ? known : askedBranch(scope, place, lane, code);
  };
  const isEmpty = js`typeof ${raw} === "string" && ${raw}.length === 0`;
  const mayBeEmpty = !isUntidy || field.nullable;
  const absent = branch(undefined, 'absent', js`undefined`);
  return {
    first: [
      ...excludedBranch(scope, place),
      ...(field.nullable ? branch(null, 'null', js`null`) : []),
      ...absent,
    ],
    last: mayBeEmpty ? foreseenBranch(scope, place, isUntidy ? null : '', isEmpty) : [],
    coversAbsent: absent.some(({ isSure }) => isSure),
  };
}
