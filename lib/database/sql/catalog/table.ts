import { RuleDefinitionError } from '../../../base/definition-error.js';
import { type Connection, type Field, fieldOf, type Model, runOn, sameName } from '../connection.js';
import {
  type Column,
  type Description,
  type Dialect,
  type Indexes,
  pathOf,
  type TableName,
} from '../dialects/dialect.js';
import { DIALECTS } from '../dialects/index.js';
import { join, type Sql } from '../statement.js';

/** What was read of a table from the catalogue. Its indexes are read when they are first needed. */
export interface Reading {
  readonly name: TableName;
  /** The names that were tried first. */
  readonly missing: readonly TableName[];
  readonly description: Description;
  readonly until: number;
  indexes?: Indexes;
}

/** A column, and the field through which a rule names it. */
export interface Target {
  readonly column: Column;
  readonly field: Field;
}

/** A table for one look-up: the catalogue's types and indexes, under the model's names. */
export class Table {
  readonly dialect: Dialect;
  readonly path: Sql;
  /** Once the look-up has asked for them, and so relies on them. */
  indexes?: Indexes;

  constructor(
    readonly connection: Connection,
    readonly reading: Reading,
    /** Whether it was read for this look-up. */
    readonly isFresh: boolean,
    readonly model?: Model,
  ) {
    this.dialect = DIALECTS[connection.dialect];
    this.path = pathOf(this.dialect, reading.name);
  }

  async readIndexes(): Promise<Indexes> {
    this.reading.indexes ??= await this.reading.description.readIndexes(runOn(this.connection));
    return (this.indexes = this.reading.indexes);
  }

  /** Whether all that the look-up has relied on still holds. */
  unchanged(): Sql {
    const { description, missing } = this.reading;
    const tests = [description.unchanged, ...missing.map((name) => this.dialect.absent(name))];
    return join(this.indexes ? [...tests, this.indexes.unchanged] : tests, ' AND ');
  }

  has(name: string): boolean {
    return this.fields().some((field) => field.name === name || sameName(field.column, name));
  }

  target(name: string): Target {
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
  anyTarget(name: string): Target {
    const isField = this.model?.fields.some((field) => field.name === name);
    const column = isField ? undefined : this.reading.description.columns.find((each) => each.name === name);
    return column ? { column, field: { name, column: name } } : this.target(name);
  }

  /** The names of the primary key's fields. */
  async primaryKey(): Promise<readonly string[]> {
    if (this.model?.primaryKey?.length) return this.model.primaryKey;
    const { list } = await this.readIndexes();
    return list.find(({ primary }) => primary)?.parts.map(({ column }) => column ?? '') ?? [];
  }

  /** With no name, the column that a rule means when it names none. */
  async targetOrKey(name: string | undefined): Promise<Target> {
    if (name !== undefined) return this.target(name);
    if (!this.model && this.has('id')) return this.target('id');
    const key = await this.primaryKey();
    return this.target(key.length === 1 ? key[0] : 'id');
  }

  private fields(): readonly Field[] {
    return this.model?.fields ?? this.reading.description.columns.map(({ name }) => ({ name, column: name }));
  }
}
