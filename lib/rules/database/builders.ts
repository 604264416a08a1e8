import { isRecord } from '../../base/values.js';
import type { RuleContext } from '../../definition/context.js';
import type { TableRef } from '../../definition/database.js';
import { builtInName } from '../../definition/names.js';
import { PARTS, ruleCall, type RuleObject, type RulePart } from '../../definition/rule-set.js';
import type { ColumnOf, EntityClass, ModelFields, IsExact, TextKeys, Offered } from './columns.js';
import type { QueryDraft, Filter, Operand } from './query.js';
import { tableName } from './table-name.js';

/** A value, `null` for NULL, a list of values, or a function that gives the value for each field. */
type Comparand = ((context: RuleContext) => unknown) | NonNullable<unknown> | null | undefined;

/** Columns and what each is compared with. */
type Comparands<Field extends string, Exact extends boolean, Name extends string> = {
  readonly [Each in Name]?: Each extends ColumnOf<Field, Exact, Each> ? Comparand : never;
};

/**
 * What `Rule.exists` and `Rule.unique` return. Each method gives a new rule, so one can be shared and refined.
 *
 * @example
 * Rule.exists(Product, 'id').where({ active: true }).whereField('shopId', 'items.*.shopId');
 */
export class DatabaseRule<
  Field extends string = string,
  Exact extends boolean = false,
> implements RuleObject<''> {
  declare readonly '~types'?: { readonly text: ''; readonly output: unknown };

  constructor(
    private readonly rule: 'exists' | 'unique',
    private readonly draft: QueryDraft,
  ) {}

  /** Counts only records where the column has this value. */
  where(conditions: { readonly [Each in Field]?: Comparand }): DatabaseRule<Field, Exact>;
  where<Name extends string>(conditions: Comparands<Field, Exact, Name>): DatabaseRule<Field, Exact>;
  where<Name extends string>(
    column: ColumnOf<Field, Exact, Name>,
    value: Comparand,
  ): DatabaseRule<Field, Exact>;
  where(columns: string | object, value?: unknown): DatabaseRule<Field, Exact> {
    return this.compare('is', columns, value);
  }

  /** Counts only records where the column has another value. As in SQL, NULL is not another value. */
  whereNot(conditions: { readonly [Each in Field]?: Comparand }): DatabaseRule<Field, Exact>;
  whereNot<Name extends string>(conditions: Comparands<Field, Exact, Name>): DatabaseRule<Field, Exact>;
  whereNot<Name extends string>(
    column: ColumnOf<Field, Exact, Name>,
    value: Comparand,
  ): DatabaseRule<Field, Exact>;
  whereNot(columns: string | object, value?: unknown): DatabaseRule<Field, Exact> {
    return this.compare('not', columns, value);
  }

  whereNull<Name extends string>(column: ColumnOf<Field, Exact, Name>): DatabaseRule<Field, Exact> {
    return this.compare('is', column, null);
  }

  whereNotNull<Name extends string>(column: ColumnOf<Field, Exact, Name>): DatabaseRule<Field, Exact> {
    return this.compare('not', column, null);
  }

  whereIn<Name extends string>(
    column: ColumnOf<Field, Exact, Name>,
    values: readonly unknown[],
  ): DatabaseRule<Field, Exact> {
    return this.compare('is', column, values);
  }

  whereNotIn<Name extends string>(
    column: ColumnOf<Field, Exact, Name>,
    values: readonly unknown[],
  ): DatabaseRule<Field, Exact> {
    return this.compare('not', column, values);
  }

  /** Compares the column with another field, where `*` is the same row. An absent field counts as NULL. */
  whereField<Name extends string>(
    column: ColumnOf<Field, Exact, Name>,
    path: string,
  ): DatabaseRule<Field, Exact> {
    return this.filter({ column, test: 'is', operand: { field: path } });
  }

  /** Leaves out one record, given by its primary key, another column's value, or itself. Nothing leaves none out. */
  ignore<Name extends string>(
    id: unknown,
    column?: ColumnOf<Field, Exact, Name>,
  ): DatabaseRule<Field, Exact> {
    return this.filter({ column, test: 'ignore', operand: { values: [id ?? null] } });
  }

  /** Leaves out the record that another field names, where `*` is the same row. */
  ignoreField<Name extends string>(
    path: string,
    column?: ColumnOf<Field, Exact, Name>,
  ): DatabaseRule<Field, Exact> {
    return this.filter({ column, test: 'ignore', operand: { field: path } });
  }

  /** Counts soft-deleted records too. */
  withTrashed(): DatabaseRule<Field, Exact> {
    return new DatabaseRule(this.rule, { ...this.draft, withTrashed: true });
  }

  /** Leaves out soft-deleted records. The column defaults to the model's delete date, or `deleted_at`. */
  withoutTrashed<Name extends string>(column?: ColumnOf<Field, Exact, Name>): DatabaseRule<Field, Exact> {
    if (column !== undefined) return this.compare('is', column, null);
    return new DatabaseRule(this.rule, { ...this.draft, withTrashed: false });
  }

  /** Lifts the `scope` option, so that the records of all tenants count. The rule's own conditions stay. */
  unscoped(): DatabaseRule<Field, Exact> {
    return new DatabaseRule(this.rule, { ...this.draft, unscoped: true });
  }

  [PARTS](): readonly RulePart[] {
    const { table, column } = this.draft;
    return [
      ruleCall(builtInName(this.rule), column ? [tableName(table), column] : [tableName(table)], this.draft),
    ];
  }

  private compare(test: 'is' | 'not', columns: string | object, value: unknown): DatabaseRule<Field, Exact> {
    // Anything but an object is taken for a column, so that `compile` refuses it and no condition is lost.
    const pairs = isRecord(columns) ? Object.entries(columns) : [[columns as string, value] as const];
    return this.filter(...pairs.map(([column, value]) => ({ column, test, operand: operandOf(value) })));
  }

  private filter(...filters: Filter<string>[]): DatabaseRule<Field, Exact> {
    return new DatabaseRule(this.rule, { ...this.draft, filters: [...this.draft.filters, ...filters] });
  }
}

function operandOf(value: unknown): Operand<string> {
  if (typeof value === 'function') return { compute: value as (context: RuleContext) => unknown };
  return { values: Array.isArray(value) ? value : [value] };
}

/**
 * A record of this table or model has the value. The column defaults to the field's name.
 *
 * @example
 * Rule.exists(Product, 'id').where('active', true);
 */
export function exists<Entity extends object, Name extends string, Model = unknown>(
  table: EntityClass<Entity> & Model,
  column?: ColumnOf<TextKeys<Entity>, false, Name> | Offered<Model>,
): DatabaseRule<TextKeys<Entity>>;
export function exists<Model extends TableRef, Name extends string>(
  table: Model,
  column?: ColumnOf<ModelFields<Model>, IsExact<Model>, Name>,
): DatabaseRule<ModelFields<Model>, IsExact<Model>>;
export function exists(table: TableRef, column?: string): DatabaseRule {
  return new DatabaseRule('exists', { table, column, filters: [] });
}

/**
 * No record of this table or model has the value. The column defaults to the field's name.
 *
 * @example
 * Rule.unique(User, 'email').ignore(params.id);
 */
export function unique<Entity extends object, Name extends string, Model = unknown>(
  table: EntityClass<Entity> & Model,
  column?: ColumnOf<TextKeys<Entity>, false, Name> | Offered<Model>,
): DatabaseRule<TextKeys<Entity>>;
export function unique<Model extends TableRef, Name extends string>(
  table: Model,
  column?: ColumnOf<ModelFields<Model>, IsExact<Model>, Name>,
): DatabaseRule<ModelFields<Model>, IsExact<Model>>;
export function unique(table: TableRef, column?: string): DatabaseRule {
  return new DatabaseRule('unique', { table, column, filters: [] });
}
