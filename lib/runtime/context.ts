import { formatPath, type Rows } from '../base/path.js';
import { isContainer } from '../base/values.js';
import type { FieldFacts, FieldRef, RuleContext } from '../definition/context.js';
import type { Services } from '../definition/services.js';
import { linkOf } from '../plan/field-ref.js';
import type { Field } from '../plan/node.js';
import type { RowsContext, RowsRef } from '../rules/collection/rows.js';
import { ask, lookUp, lookUpAll, search, SHORT_TEXT, type Question } from './look-up.js';
import { converted, outputsAt } from './foresee.js';
import { castIfFits } from './output.js';
import type { Run } from './run.js';

function contextOf(run: Run, field: Field, value: unknown, rows: Rows): RuleContext {
  return new FieldContext(run, field, value, rows);
}

function startAlike(a: Rows, b: Rows, count: number): boolean {
  for (let index = 0; index < count; index++) if (a[index] !== b[index]) return false;
  return true;
}

/** Made only for a rule that asks for it and for a failure. Fields are declared for the reason given at `Run`. */
export class FieldContext implements RowsContext {
  declare private readonly run: Run;
  declare private readonly field: Field;
  declare readonly value: unknown;
  /** Those of the field's own path, which within a recursive shape are not all. */
  declare readonly ownRows: Rows;
  declare private allRows: Rows | undefined;

  constructor(run: Run, field: Field, value: unknown, rows: Rows) {
    this.run = run;
    this.field = field;
    this.value = value;
    this.ownRows = rows;
    this.allRows = undefined;
  }

  get rows(): Rows {
    return (this.allRows ??= this.run.allRows(this.ownRows));
  }

  get path(): string {
    return this.run.pathOf(this.field.segments, this.ownRows);
  }

  get output(): unknown {
    return this.field.choices.length === 0 ? castIfFits(this.field, this) : this.cast(this.value);
  }

  get input(): unknown {
    return this.run.top.input;
  }

  get parent(): unknown {
    const { segments } = this.field;
    if (segments.length <= 1 && this.run.level === undefined)
      return segments.length === 0 ? undefined : this.run.input;
    const ref = this.memo(segments, () => ({ text: '', segments: segments.slice(0, -1), many: false }));
    const parent = this.get(ref);
    return isContainer(parent) ? parent : undefined;
  }

  get user(): unknown {
    return this.run.call?.user;
  }

  get request(): unknown {
    return this.run.call?.request;
  }

  get locale(): string {
    return this.run.call?.locale ?? this.run.settings.locale;
  }

  get(path: string | FieldRef): unknown {
    const ref = typeof path === 'string' ? this.field.refTo(path) : path;
    return (ref.many ? lookUpAll : lookUp)(this.ask(ref));
  }

  about<T>(ref: FieldRef, derive: (other: unknown) => T): T {
    const other = this.get(ref);
    const isLarge =
      typeof other === 'string' ? other.length > SHORT_TEXT : typeof other === 'object' && !!other;
    if (!isLarge || this.ownRows.length === 0) return derive(other);
    const last = this.memo<{ other?: unknown; derived?: T }>(ref, () => ({}));
    if (last.other !== other) Object.assign(last, { other, derived: this.derived(other, derive) });
    return last.derived as T;
  }

  aboutRows<T>({ ref, pinned, question }: RowsRef, derive: () => T): T {
    const asked = this.ask(ref, pinned);
    const key = asked.ref === ref ? question : `${question} ${asked.ref.text}`;
    const last = asked.run.levelMemo<{ rows?: Rows; derived?: T }>(key, () => ({}));
    if (last.rows === undefined || !startAlike(last.rows, asked.rows, asked.pinned)) {
      last.derived = derive();
      last.rows = asked.rows;
    }
    return last.derived as T;
  }

  pathOf(ref: FieldRef): string {
    return formatPath(this.run.above.concat(ref.segments));
  }

  all(ref: FieldRef, pinned: number): readonly unknown[] {
    return lookUpAll(this.ask(ref, pinned));
  }

  outputs(ref: FieldRef, pinned: number): readonly unknown[] {
    return outputsAt(this.ask(ref, pinned), contextOf);
  }

  scalarOutputs({ ref, pinned }: RowsRef): readonly unknown[] {
    return outputsAt(this.ask(ref, pinned), contextOf, true);
  }

  cast(value: unknown): unknown {
    return converted(this.run, this.field, value, this.ownRows, contextOf);
  }

  factsOf(ref: FieldRef): FieldFacts | undefined {
    const asked = this.ask(ref);
    const { target, isDirect } = linkOf(asked.ref, asked.run.plan, asked.home);
    let facts = target;
    if (!isDirect && !ref.many) search(asked, (found) => (facts = found.node?.field));
    return facts;
  }

  service<K extends keyof Services>(name: K): Services[K] {
    return (this.run.call as Services | undefined)?.[name] ?? this.run.settings.services[name];
  }

  memo<T>(key: unknown, create: () => T): T {
    return this.run.memo(key, create);
  }

  private ask(ref: FieldRef, pinned = Infinity): Question {
    return ask(
      this.run,
      this.field,
      this.ownRows,
      ref,
      Math.min(pinned, this.ownRows.length),
      this.field.home,
    );
  }

  /** Rules that are chosen for each row have a reference each, and must still share the work. */
  private derived<T>(other: unknown, derive: (other: unknown) => T): T {
    if (this.field.home === undefined) return derive(other);
    const known = this.memo(derive, () => new Map<unknown, T>());
    if (!known.has(other)) known.set(other, derive(other));
    return known.get(other) as T;
  }
}
