import { RuleDefinitionError } from '../../../base/definition-error.js';
import {
  type Connection,
  type ModelField,
  fieldOf,
  type OrmModel,
  perObject,
  sameName,
} from '../connection.js';
import {
  type Column,
  type Description,
  type SqlDialect,
  pathOf,
  type TableName,
  type UniqueIndex,
} from '../dialects/dialect.js';
import { DIALECTS } from '../dialects/index.js';
import type { Sql } from '../statement.js';

/** What was read of a table from the catalogue. */
export interface TableReading {
  readonly name: TableName;
  /** Its place among the names that were tried. */
  readonly choice: number;
  readonly description: Description;
  /** The `tick()` at which the catalogue was asked. */
  readonly askedAt: number;
  /** The time from which it must be read again. */
  until: number;
}

/** A column, and the field through which a rule names it. */
export interface NamedColumn {
  readonly column: Column;
  readonly field: ModelField;
}

const plainFields = perObject(({ columns }: Description): ModelField[] =>
  columns.map(({ name }) => ({ name, column: name })),
);

/** A table for one look-up: the catalogue's types and indexes, under the model's names. */
export class Table {
  readonly dialect: SqlDialect;
  readonly path: Sql;
  readonly indexes: readonly UniqueIndex[];

  constructor(
    readonly connection: Connection,
    readonly reading: TableReading,
    readonly model?: OrmModel,
  ) {
    this.dialect = DIALECTS[connection.dialect];
    this.path = pathOf(this.dialect, reading.name);
    this.indexes = reading.description.indexes;
  }

  has(name: string): boolean {
    return this.fields().some((field) => field.name === name || sameName(field.column, name));
  }

  target(name: string): NamedColumn {
    const owner = `the table "${this.reading.name.name}"`;
    const field = fieldOf(this.fields(), name, this.model ? `the model ${this.model.names[0]}` : owner);
    const { columns } = this.reading.description;
    const column =
      columns.find((each) => each.name === field.column) ??
      columns.find((each) => sameName(each.name, field.column));
    if (!column)
      throw new RuleDefinitionError(`${owner} has no column "${field.column}". Has it been migrated?`);
    return { column, field };
  }

  /** As `target`, but a column that the model leaves out will do too. */
  anyTarget(name: string): NamedColumn {
    const isField = this.model?.fields.some((field) => field.name === name);
    const column = isField ? undefined : this.reading.description.columns.find((each) => each.name === name);
    return column ? { column, field: { name, column: name } } : this.target(name);
  }

  /** The names of the primary key's fields. */
  primaryKey(): readonly string[] {
    if (this.model?.primaryKey?.length) return this.model.primaryKey;
    return this.indexes.find(({ primary }) => primary)?.parts.map(({ column }) => column ?? '') ?? [];
  }

  /** With no name, the column that a rule means when it names none. */
  targetOrKey(name: string | undefined): NamedColumn {
    if (name !== undefined) return this.target(name);
    if (!this.model && this.has('id')) return this.target('id');
    const key = this.primaryKey();
    return this.target(key.length === 1 ? key[0] : 'id');
  }

  private fields(): readonly ModelField[] {
    return this.model?.fields ?? plainFields(this.reading.description);
  }
}
