import { getOwn, isRecord } from '../../base/values.js';
import type { RuleContext } from '../../definition/context.js';
import type { TableRef } from '../../definition/database.js';
import type { AnyRule } from '../../definition/rule.js';
import { PARTS, ruleCall, type RuleObject, type RulePart } from '../../definition/rule-set.js';
import { existsRule, uniqueRule } from './index.js';
import { type Draft, type Filter, type Operand, tableName } from './query.js';

/** A value, `null` for NULL, a list of values, or a function that gives the value for each field. */
type Comparand = ((context: RuleContext) => unknown) | NonNullable<unknown> | null | undefined;

/** Columns and what each is compared with. */
type Comparands = Readonly<Record<string, Comparand>>;

/**
 * What `Rule.exists` and `Rule.unique` return. Each method gives a new rule, so one can be shared and refined.
 *
 * @example
 * Rule.exists(Product, 'id').where({ active: true }).whereField('shopId', 'items.*.shopId');
 */
export class DatabaseRule implements RuleObject<''> {
  declare readonly '~types'?: { readonly text: ''; readonly output: unknown };

  constructor(
    private readonly rule: AnyRule,
    private readonly draft: Draft,
  ) {}

  /** Counts only records where the column has this value. */
  where(conditions: Comparands): DatabaseRule;
  where(column: string, value: Comparand): DatabaseRule;
  where(columns: string | Comparands, value?: unknown): DatabaseRule {
    return this.compare('is', columns, value);
  }

  /** Counts only records where the column has another value. As in SQL, NULL is not another value. */
  whereNot(conditions: Comparands): DatabaseRule;
  whereNot(column: string, value: Comparand): DatabaseRule;
  whereNot(columns: string | Comparands, value?: unknown): DatabaseRule {
    return this.compare('not', columns, value);
  }

  whereNull(column: string): DatabaseRule {
    return this.where(column, null);
  }

  whereNotNull(column: string): DatabaseRule {
    return this.whereNot(column, null);
  }

  whereIn(column: string, values: readonly unknown[]): DatabaseRule {
    return this.where(column, values);
  }

  whereNotIn(column: string, values: readonly unknown[]): DatabaseRule {
    return this.whereNot(column, values);
  }

  /** Compares the column with another field, where `*` is the same row. An absent field counts as NULL. */
  whereField(column: string, path: string): DatabaseRule {
    return this.filter({ column, test: 'is', operand: { field: path } });
  }

  /** Leaves out one record, given by its primary key, another column's value, or itself. Nothing leaves none out. */
  ignore(id: unknown, column?: string): DatabaseRule {
    const key = isRecord(id) ? getOwn(id, column ?? 'id') : undefined;
    if (key !== undefined) column ??= 'id';
    return this.filter({ column, test: 'ignore', operand: { values: [key ?? id ?? null] } });
  }

  /** Leaves out the record that another field names, where `*` is the same row. */
  ignoreField(path: string, column?: string): DatabaseRule {
    return this.filter({ column, test: 'ignore', operand: { field: path } });
  }

  /** Counts soft-deleted records too. */
  withTrashed(): DatabaseRule {
    return new DatabaseRule(this.rule, { ...this.draft, withTrashed: true });
  }

  /** Leaves out soft-deleted records. The column defaults to the entity's delete date, or `deleted_at`. */
  withoutTrashed(column?: string): DatabaseRule {
    if (column !== undefined) return this.whereNull(column);
    return new DatabaseRule(this.rule, { ...this.draft, withTrashed: false });
  }

  [PARTS](): readonly RulePart[] {
    const { table, column } = this.draft;
    return [ruleCall(this.rule, column ? [tableName(table), column] : [tableName(table)], this.draft)];
  }

  private compare(test: 'is' | 'not', columns: string | Comparands, value: unknown): DatabaseRule {
    // Anything but an object is taken for a column, so that `compile` refuses it and no condition is lost.
    const pairs = isRecord(columns) ? Object.entries(columns) : [[columns, value] as const];
    return this.filter(...pairs.map(([column, value]) => ({ column, test, operand: operandOf(value) })));
  }

  private filter(...filters: Filter<string>[]): DatabaseRule {
    return new DatabaseRule(this.rule, { ...this.draft, filters: [...this.draft.filters, ...filters] });
  }
}

function operandOf(value: unknown): Operand<string> {
  if (typeof value === 'function') return { compute: value as (context: RuleContext) => unknown };
  return { values: Array.isArray(value) ? value : [value] };
}

/**
 * A record of this table or entity has the value. The column defaults to the field's name.
 *
 * @example
 * Rule.exists(Product, 'id').where('active', true);
 */
export function exists(table: TableRef, column?: string): DatabaseRule {
  return new DatabaseRule(existsRule, { table, column, filters: [] });
}

/**
 * No record of this table or entity has the value. The column defaults to the field's name.
 *
 * @example
 * Rule.unique(User, 'email').ignore(params.id);
 */
export function unique(table: TableRef, column?: string): DatabaseRule {
  return new DatabaseRule(uniqueRule, { table, column, filters: [] });
}
