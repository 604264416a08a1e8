import { withRow, type Rows } from '../base/path.js';
import { getOwn, isBlank, isContainer, setOwn, type Fields } from '../base/values.js';
import type { RuleContext } from '../definition/context.js';
import { childAt, linkOf } from '../plan/field-ref.js';
import type { Field } from '../plan/node.js';
import { Refusal } from './limits.js';
import { lookUpAll, read, search, tooMany, type Found, type Question } from './look-up.js';
import { normalise, Unreadable } from './normalise.js';
import { castIfFits } from './output.js';
import type { Run } from './run.js';

// `different` and `distinct` must hold for what comes out, and are asked before the walk has made it.

type ContextOf = (run: Run, field: Field, value: unknown, rows: Rows) => RuleContext;

/** Whether a value is one that its field gives as it is. */
function staysAsItIs({ caster, nullable, choices }: Field, value: unknown): boolean {
  if (choices.length > 0) return false;
  if (typeof value === 'string') return caster === undefined && !nullable;
  return (
    caster === undefined || (typeof value === 'number' && caster.builtIn && caster.rule.gives === 'number')
  );
}

/** `staysAsItIs` for the values of a long list. The answer depends only on a value's type. */
function allStay(field: Field, values: readonly unknown[]): boolean {
  const [textStays, numberStays] = [staysAsItIs(field, ''), staysAsItIs(field, 0)];
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    const stays =
      typeof value === 'number'
        ? numberStays
        : typeof value === 'string'
          ? textStays
          : staysAsItIs(field, value);
    if (!stays) return false;
  }
  return true;
}

/**
 * What a field makes of a scalar. Of the options of `anyOf`, that is the first whose type and whose own built-in
 * rules take it: the user's rules are not asked twice, and a rule about other values would come back here.
 */
export function converted(run: Run, field: Field, value: unknown, rows: Rows, contextOf: ContextOf): unknown {
  const options = field.caster === undefined ? field.choices.at(-1)?.options : undefined;
  if (options === undefined) return castIfFits(field, contextOf(run, field, value, rows));
  if (value === undefined || value === null || isContainer(value) || isBlank(value)) return value;
  for (const { field: option } of options) {
    const seen = normalise(run, option, value, rows);
    if (seen instanceof Unreadable) continue;
    const context = contextOf(run, option, seen, rows);
    const fits = option.checks.every(({ rule, params, builtIn, async, pure }) => {
      const isAsked = builtIn && !async && (pure || rule.cast !== undefined);
      return !isAsked || rule.passes?.(seen, params, context) !== false;
    });
    if (fits) return converted(run, option, seen, rows, contextOf);
  }
  return value;
}

/** The values at a reference as they will come out if they pass: cast, and without the keys that have no rules. */
export function outputsAt(question: Question, contextOf: ContextOf, onlyScalars = false): readonly unknown[] {
  const leaf = (run: Run, field: Field, value: unknown, rows: Rows): unknown => {
    if (value === undefined || value === null || staysAsItIs(field, value)) return value;
    if (field.blank !== 'value' && isBlank(value)) return field.nullable ? null : value;
    return converted(run, field, value, rows, contextOf);
  };
  const { target, isParent, isDirect } = linkOf(question.ref, question.run.plan, question.home);
  // No built-in cast looks at its rows.
  if (isDirect && !isParent && target?.caster?.builtIn !== false && !target?.choices.length) {
    const values = lookUpAll(question);
    const isFinal = target === undefined || allStay(target, values);
    return isFinal ? values : values.map((value) => leaf(question.run, target, value, question.rows));
  }
  let left = question.run.settings.limits.items;
  const whole = ({ run, node, value, rows }: Found): unknown => {
    if (node === undefined) return value;
    if (!node.isParent || !isContainer(value)) return leaf(run, node.field, value, rows);
    if (onlyScalars) return value;
    if (node.field.segments.length >= run.deepest) throw new Refusal(run, 'depth', node.field, rows);
    const output: Fields | unknown[] = Array.isArray(value) ? [] : {};
    const isOpen = node.each !== undefined || run.settings.unknown === 'keep';
    const keys = new Set([...(isOpen ? Object.keys(value) : []), ...node.children.map(({ key }) => key)]);
    if ((left -= keys.size) < 0) throw tooMany(question);
    for (const key of keys) {
      const child = childAt(node, key);
      const isRow = child !== undefined && child === node.each;
      const at = isRow ? withRow(rows, Array.isArray(value) ? Number(key) : key) : rows;
      const raw = getOwn(value, key);
      const item = child === undefined ? raw : whole(read(run, child, raw, at));
      if (item !== undefined) setOwn(output, Array.isArray(output) ? output.length : key, item);
    }
    return output;
  };
  const outputs: unknown[] = [];
  search(question, (found) => outputs.push(whole(found)));
  return outputs;
}
