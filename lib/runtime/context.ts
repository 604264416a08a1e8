import { formatPath, type Rows } from '../base/path.js';
import { isContainer } from '../base/values.js';
import type { FieldFacts, FieldRef, RuleContext } from '../definition/context.js';
import type { Services } from '../definition/services.js';
import { linkOf } from '../plan/field-ref.js';
import type { Field } from '../plan/node.js';
import { lookUp, lookUpAll, search, SHORT_TEXT } from './look-up.js';
import { converted, outputsAt } from './foresee.js';
import { castIfFits } from './output.js';
import type { Run } from './run.js';

function contextsIn(run: Run): (field: Field, value: unknown, rows: Rows) => RuleContext {
  return (field, value, rows) => new FieldContext(run, field, value, rows);
}

/** Made only for a rule that asks for it and for a failure. Fields are declared for the reason given at `Run`. */
export class FieldContext implements RuleContext {
  declare private readonly run: Run;
  declare private readonly field: Field;
  declare readonly value: unknown;
  declare readonly rows: Rows;

  constructor(run: Run, field: Field, value: unknown, rows: Rows) {
    this.run = run;
    this.field = field;
    this.value = value;
    this.rows = rows;
  }

  get path(): string {
    return formatPath(this.field.segments, this.rows);
  }

  get output(): unknown {
    return this.field.choices.length === 0 ? castIfFits(this.field, this) : this.cast(this.value);
  }

  get input(): unknown {
    return this.run.input;
  }

  get parent(): unknown {
    const { segments } = this.field;
    if (segments.length <= 1) return segments.length === 0 ? undefined : this.run.input;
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
    return ref.many ? this.all(ref, this.rows.length) : lookUp(this.run, this.field, this.rows, ref);
  }

  about<T>(ref: FieldRef, derive: (other: unknown) => T): T {
    const other = this.get(ref);
    const isLarge =
      typeof other === 'string' ? other.length > SHORT_TEXT : typeof other === 'object' && !!other;
    if (!isLarge || this.rows.length === 0) return derive(other);
    const last = this.memo<{ other?: unknown; derived?: T }>(ref, () => ({}));
    if (last.other !== other) Object.assign(last, { other, derived: this.derived(other, derive) });
    return last.derived as T;
  }

  all(ref: FieldRef, pinned: number): readonly unknown[] {
    return lookUpAll(this.run, this.field, this.rows, ref, pinned);
  }

  outputs(ref: FieldRef, pinned: number): readonly unknown[] {
    return outputsAt(this.run, this.field, this.rows, ref, pinned, contextsIn(this.run));
  }

  cast(value: unknown): unknown {
    return converted(this.run, this.field, value, this.rows, contextsIn(this.run));
  }

  factsOf(ref: FieldRef): FieldFacts | undefined {
    const { run, field, rows } = this;
    const { target, isDirect } = linkOf(ref, run.plan, field.home);
    let facts = target;
    if (!isDirect && !ref.many)
      search(run, field, rows, ref, rows.length, (_value, found) => (facts = found?.field));
    return facts;
  }

  service<K extends keyof Services>(name: K): Services[K] {
    return (this.run.call as Services | undefined)?.[name] ?? this.run.settings.services[name];
  }

  memo<T>(key: unknown, create: () => T): T {
    return this.run.memo(key, create);
  }

  /** Rules that are chosen for each row have a reference each, and must still share the work. */
  private derived<T>(other: unknown, derive: (other: unknown) => T): T {
    if (this.field.home === undefined) return derive(other);
    const known = this.memo(derive, () => new Map<unknown, T>());
    if (!known.has(other)) known.set(other, derive(other));
    return known.get(other) as T;
  }
}
