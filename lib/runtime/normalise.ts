import { RuleDefinitionError } from '../base/definition-error.js';
import { formatPath, type Rows } from '../base/path.js';
import { getOwn, isBlank, isContainer, isRecord, isThenable } from '../base/values.js';
import { UNREADABLE } from '../definition/rule.js';
import type { Check, Field, PlanNode, Variant } from '../plan/node.js';
import { spell } from '../rules/comparison/membership.js';
import { fromForm } from './form.js';
import type { Run } from './run.js';
import { tidy } from './tidy.js';

/** Stands for a value that one of its field's conversions could not read. */
export class Unreadable {
  constructor(
    readonly check: Check,
    readonly value: unknown,
  ) {}
}

/** Called once for each place, so that the field's rules, other fields and the output have the same value. */
function computedDefault(run: Run, field: Field, rows: Rows): unknown {
  const make = field.fallback as () => unknown;
  // By its source, since `Rule.forEach` makes the function anew each time that it is asked.
  const made = run.memo(`default ${String(make)}`, () => new Map<string, unknown>());
  const place = run.placeOf(field.segments, rows);
  if (!made.has(place)) made.set(place, make());
  const value = made.get(place);
  if (!isThenable(value)) return value;
  // The error below is the one to report; a rejection must not also end the process.
  value.then(undefined, () => undefined);
  throw new RuleDefinitionError(
    `Field "${formatPath(field.segments)}": a default must be known at once, but here is a promise.`,
  );
}

function convert(run: Run, field: Field, given: unknown): unknown {
  let value = given;
  for (const check of field.conversions) {
    if (field.blank !== 'value' && isBlank(value)) break;
    const converted = check.rule.convert?.(value, check.params);
    if (converted === UNREADABLE) return new Unreadable(check, value);
    value = converted;
  }
  return field.blank === 'null' && value !== given ? tidy(run, value, field.segments.length) : value;
}

/** The value that a field's rules see, and that other fields see of it. It may be an `Unreadable`. */
export function normalise(run: Run, field: Field, raw: unknown, rows: Rows): unknown {
  const form = run.call?.form;
  let value = raw;
  if (raw === undefined) {
    if (field.fallback === undefined) return undefined;
    value = field.computed ? computedDefault(run, field, rows) : field.fallback();
  } else {
    if (form) value = fromForm(field, raw, form);
    if (field.trim && typeof value === 'string') {
      value = value.trim();
      if (value === '' && field.blank === 'null') return null;
    }
  }
  if (field.conversions.length > 0) value = convert(run, field, value);
  if (field.shape === undefined || value instanceof Unreadable) return value;
  if (Array.isArray(value)) return value.length <= field.listAsObject ? { ...value } : value;
  const isLone = form && field.wrapsLone && raw !== undefined && value !== null && !isContainer(value);
  return isLone && (field.blank === 'value' || !isBlank(value)) ? [value] : value;
}

/** Whether blank text gives way to the default, as far as that can be told with no context. */
function refusesBlank({ checks }: Field, text: unknown): boolean {
  return checks.some(({ rule, params, builtIn, async, pure }) => {
    if ((builtIn && rule.implicit) || rule.excludes || rule.lastResort) return false;
    if (!builtIn || async) return true;
    return pure ? !rule.passes?.(text, params, undefined as never) : rule.gives !== undefined;
  });
}

/** A normalised value as other fields must see it: the default, where that comes out in place of blank text. */
export function orDefault(run: Run, field: Field, value: unknown, rows: Rows): unknown {
  const mayGiveWay = field.fallback !== undefined && field.blank === 'skip' && !field.nullable;
  return mayGiveWay && isBlank(value) && refusesBlank(field, value)
    ? normalise(run, field, undefined, rows)
    : value;
}

/** The option that a value's tag names, if it names one. */
export function optionOf(
  run: Run,
  { tag, option }: Variant,
  value: unknown,
  rows: Rows,
): PlanNode | undefined {
  if (!isRecord(value)) return undefined;
  return option(spell(normalise(run, tag.field, getOwn(value, tag.key), rows)) ?? '');
}

/** The object that a DTO's rules read. Making it runs the user's code, so it is made once. */
export function prepared(run: Run, { nested }: PlanNode, value: unknown): unknown {
  if (nested?.prepare === undefined || !isRecord(value)) return value;
  const made = run.memo(nested.prepare, () => new Map<unknown, unknown>());
  if (!made.has(value)) made.set(value, nested.prepare(value, run.settings.limits));
  return made.get(value);
}
