import { formatPath, type Rows } from '../base/path.js';
import { isBlank, isThenable } from '../base/values.js';
import type { RuleContext } from '../definition/context.js';
import type { Check, Field } from '../plan/node.js';
import { Objections } from '../rules/logic/closure.js';
import { backlogOf, type Postponed, type Waiter } from './backlog.js';
import { FieldContext } from './context.js';
import { comparesWithNothing, isTriggered } from './partial.js';
import type { Run } from './run.js';

/** `unproven`: nothing has failed, but the rule that makes the output is still waiting. */
export type Verdict = 'passed' | 'failed' | 'excluded' | 'unproven';

/** Whether only presence rules apply to this value. */
export function isSkipped(field: Field, value: unknown): boolean {
  if (typeof value === 'string')
    return field.blank !== 'value' && isBlank(value) && field.segments.length > 0;
  return value === undefined || (value === null && (field.nullable || field.implied));
}

/** Whether the field's rules are switched off for this value, exclusions apart. */
export function isMuted(run: Run, field: Field, value: unknown, rows: Rows): boolean {
  if (run.tally.replaying || (value === undefined && field.sometimes)) return true;
  const only = run.call?.only;
  if (only === undefined || field.segments.length === 0) return false;
  const chosen = run.memo(only, () => ({
    paths: new Set(only),
    longest: only.reduce((most, { length }) => Math.max(most, length), 0),
  }));
  const { segments, rows: all } = run.locate(field.segments, rows);
  // The outer rows may be named while the inner ones are `*`.
  for (let count = all.length; count >= 0; count--) {
    const path = formatPath(segments, all.slice(0, count));
    // A path with a long key is not even hashed.
    if (path.length <= chosen.longest && chosen.paths.has(path)) return false;
  }
  return true;
}

/** Whether one of the field's rules leaves it out, wherever that rule stands. */
export function isExcluded(
  run: Run,
  field: Field,
  value: unknown,
  rows: Rows,
  checks = field.checks,
): boolean {
  return checks.some((check) => {
    if (!check.rule.excludes) return false;
    const context =
      run.overlay?.contextFor(run, field, check, value, rows) ?? new FieldContext(run, field, value, rows);
    return context !== 'skip' && !check.rule.passes?.(value, check.params, context);
  });
}

function report(
  run: Run,
  field: Field,
  check: Check,
  context: FieldContext,
  answer: unknown,
  order?: number,
): void {
  if (answer instanceof Objections) {
    for (const text of answer.messages) run.record(check, context, field.segments, text, order);
  } else if (check.rule.reportsOn === undefined) {
    run.record(check, context, field.segments, undefined, order);
  } else if (!run.isFull) {
    // A group rule may be written on each of its fields, and still speaks once.
    const said = (run.tally.groups ??= new Set());
    const refs = check.rule.reportsOn(check.params);
    const places = refs.map(({ segments }) => run.placeOf(segments, context.ownRows));
    const group = `${check.rule.name} ${places.sort().join(' ')}`;
    if (said.has(group)) return;
    said.add(group);
    for (const { segments } of refs) run.record(check, context, segments, undefined, order);
  }
}

function endsField(field: Field, check: Check): boolean {
  return field.bail || check.rule.implicit === true;
}

/** The rest of a field's checks, from one that has no answer yet. */
class Suspension implements Waiter {
  readonly value: unknown;
  readonly params: unknown;

  constructor(
    private readonly run: Run,
    private readonly field: Field,
    private readonly own: FieldContext,
    private readonly index: number,
    private readonly failed: boolean,
    private readonly order: number,
    /** In a PATCH this may read stored values, which no message must show. */
    readonly context: RuleContext = own,
  ) {
    this.value = context.value;
    this.params = field.checks[index].params;
  }

  resume(answer: unknown): void {
    const { run, field, own: context, index, order } = this;
    if (answer !== true) {
      report(run, field, field.checks[index], context, answer, order);
      if (endsField(field, field.checks[index])) return;
    }
    if (index + 1 === field.checks.length) return;
    judge(run, field, context.value, context.ownRows, index + 1, this.failed || answer !== true, order);
  }
}

/** The rest of a field's checks, from one that is not asked yet. There may be a million, so it holds little. */
class Postponement implements Postponed {
  /** A lone row stands without its list. */
  private readonly rows: Rows | Rows[number];

  constructor(
    private readonly run: Run,
    private readonly field: Field,
    private readonly value: unknown,
    rows: Rows,
    private readonly index: number,
    private readonly failed: boolean,
    private readonly order: number,
  ) {
    this.rows = rows.length === 1 ? rows[0] : rows;
  }

  start(): void {
    const rows = typeof this.rows === 'object' ? this.rows : [this.rows];
    if (!this.run.isOver) judge(this.run, this.field, this.value, rows, this.index, this.failed, this.order);
  }
}

/** What can be said of a field's output while the check at `index` waits. */
function verdictSoFar(
  run: Run,
  field: Field,
  index: number,
  context: FieldContext,
  failed: boolean,
): Verdict {
  if (isExcluded(run, field, context.value, context.ownRows)) return 'excluded';
  if (failed) return 'failed';
  return field.caster !== undefined && field.checks.includes(field.caster, index) ? 'unproven' : 'passed';
}

/** Runs a field's own checks on one value, in the order written. This is what a field's rules mean. */
export function judge(
  run: Run,
  field: Field,
  value: unknown,
  rows: Rows,
  from = 0,
  failed = false,
  order?: number,
): Verdict {
  const { checks } = field;
  const { overlay } = run;
  const muted = isMuted(run, field, value, rows);
  const skipped = isSkipped(field, value);
  let context: FieldContext | undefined;
  for (let index = from; index < checks.length; index++) {
    const check = checks[index];
    const { rule } = check;
    const overlaid = overlay?.contextFor(run, field, check, value, rows);
    if (overlaid === 'skip') continue;
    if (
      !overlaid &&
      !rule.excludes &&
      (muted || (skipped && !rule.implicit) || check.options !== undefined)
    ) {
      // `null` asks whether the field is muted for any other reason than that it is absent.
      if (rule.inPatch !== 'requirement' || isMuted(run, field, null, rows)) continue;
      if (!isTriggered(field, check, (context ??= new FieldContext(run, field, value, rows)))) continue;
    }
    if (failed && rule.lastResort) continue;
    if (check.async && (run.isFull || (failed && rule.passesAll !== undefined))) {
      failed = true;
      continue;
    }
    if (!check.pure) context ??= new FieldContext(run, field, value, rows);
    if ((check.async || !check.builtIn) && run.backlog?.isBusy) {
      backlogOf(run).postpone(
        new Postponement(run, field, value, rows, index, failed, order ?? run.tally.clock++),
      );
      return verdictSoFar(run, field, index, context as FieldContext, failed);
    }
    const answer: unknown =
      rule.passesAll ??
      rule.passes?.(overlaid ? overlaid.value : value, check.params, overlaid ?? (context as RuleContext));
    if (answer === true) continue;
    if (rule.excludes) return 'excluded';
    context ??= new FieldContext(run, field, value, rows);
    if (rule.inPatch === 'ordering' && !overlay && comparesWithNothing(field, check, context)) continue;
    if (rule.passesAll !== undefined || isThenable(answer)) {
      const waiter = new Suspension(run, field, context, index, failed, order ?? run.tally.clock++, overlaid);
      if (isThenable(answer)) backlogOf(run).await(answer, waiter);
      else backlogOf(run).batch(rule, waiter);
      return verdictSoFar(run, field, index, context, failed);
    }
    report(run, field, check, context, answer, order);
    failed = true;
    if (endsField(field, check)) break;
  }
  return failed ? 'failed' : 'passed';
}
