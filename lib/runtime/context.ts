import { EACH, formatPath, type Rows } from '../base/path.js';
import { getOwn, isContainer } from '../base/values.js';
import type { FieldFacts, FieldRef, RuleContext } from '../definition/context.js';
import type { Services } from '../definition/services.js';
import { targetOf } from '../plan/field-ref.js';
import type { Field } from '../plan/node.js';
import { spend } from './limits.js';
import { normalise } from './normalise.js';
import type { Run } from './run.js';

/** Below this length, working something out again is quicker than remembering it. */
const SHORT_TEXT = 64;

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
    const { caster } = this.field;
    if (caster === undefined) return this.value;
    // The type rule may stand after the one that asks, and a cast is only safe on what passed.
    const fits = !caster.async && caster.rule.passes?.(this.value, caster.params, this) === true;
    return fits ? caster.rule.cast?.(this.value, caster.params, this) : this.value;
  }

  get input(): unknown {
    return this.run.input;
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
    if (ref.many) return this.all(ref, this.rows.length);
    let value = this.run.input;
    let row = 0;
    for (const segment of ref.segments) value = getOwn(value, segment === EACH ? this.rows[row++] : segment);
    return this.normalised(ref, value);
  }

  about<T>(ref: FieldRef, derive: (other: unknown) => T): T {
    const other = this.get(ref);
    const isLarge =
      typeof other === 'string' ? other.length > SHORT_TEXT : typeof other === 'object' && !!other;
    if (!isLarge || this.rows.length === 0) return derive(other);
    const last = this.memo<{ other?: unknown; derived?: T }>(ref, () => ({}));
    if (last.other !== other) Object.assign(last, { other, derived: derive(other) });
    return last.derived as T;
  }

  all(ref: FieldRef, pinned: number): readonly unknown[] {
    const { run } = this;
    const { left } = run;
    run.left = run.settings.limits.items;
    let values = [run.input];
    let row = 0;
    for (const segment of ref.segments) {
      if (segment === EACH && row >= pinned) {
        const containers = values
          .filter(isContainer)
          .map((value) => (Array.isArray(value) ? value : Object.values(value)));
        for (const { length } of containers) spend(run, length, this.field, this.rows);
        values = containers.length === 1 ? containers[0] : containers.flat();
      } else {
        const key = segment === EACH ? this.rows[row++] : segment;
        values = values.map((value) => getOwn(value, key));
      }
    }
    // The limit bounds this look, but the values count only when their own rules visit them.
    run.left = left;
    const target = targetOf(ref, run.plan);
    const isAsSent = target !== undefined && !target.trim && !target.fallback && target.shape !== 'list';
    return isAsSent ? values : values.map((value) => this.normalised(ref, value));
  }

  factsOf(ref: FieldRef): FieldFacts | undefined {
    return targetOf(ref, this.run.plan);
  }

  service<K extends keyof Services>(name: K): Services[K] {
    return (this.run.call as Services | undefined)?.[name] ?? this.run.settings.services[name];
  }

  memo<T>(key: unknown, create: () => T): T {
    const { memo } = this.run.shared;
    let value = memo.get(key) as T | undefined;
    if (value === undefined && !memo.has(key)) memo.set(key, (value = create()));
    return value as T;
  }

  private normalised(ref: FieldRef, value: unknown): unknown {
    const target = targetOf(ref, this.run.plan);
    if (target !== undefined) return normalise(this.run, target, value);
    // A field with no rules, such as a confirmation, is trimmed like the field it is compared with.
    return this.field.trim && typeof value === 'string' ? value.trim() : value;
  }
}
