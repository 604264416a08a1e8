import type { DataSource, EntityMetadata } from 'typeorm';
import { RuleDefinitionError } from '../../base/definition-error.js';
import type { ColumnType } from './column-types.js';
import type { CatalogColumn, Dialect, TableName } from './dialect.js';

export interface Column {
  readonly name: string;
  readonly type: ColumnType;
  /** The entity's transformers, in the order of a write. */
  readonly transformers: readonly { to(value: unknown): unknown }[];
}

/** A table, as an entity or the catalogue describes it. */
export class Table implements TableName {
  constructor(
    readonly schema: string | undefined,
    readonly name: string,
    /** By property and by column name. */
    private readonly columns: ReadonlyMap<string, Column>,
    readonly entity?: EntityMetadata,
  ) {}

  /** With no name, the primary key. */
  column(name: string | undefined): Column {
    const primary = this.entity?.primaryColumns ?? [];
    const wanted = name ?? (primary.length === 1 ? primary[0].propertyPath : 'id');
    const column = this.columns.get(wanted) ?? this.all().find((each) => sameName(each.name, wanted));
    if (column) return column;
    const owner = this.entity ? `the entity ${this.entity.name}` : `the table "${this.name}"`;
    throw new RuleDefinitionError(
      `${owner} has no column "${wanted}". Name one of: ${[...this.columns.keys()].join(', ')}.`,
    );
  }

  all(): Column[] {
    return [...new Set(this.columns.values())];
  }
}

export function sameName(one: string, other: string): boolean {
  return one.toLowerCase() === other.toLowerCase();
}

export function catalogTable(name: string, catalog: readonly CatalogColumn[], dialect: Dialect): Table {
  const { schema } = catalog[0];
  const columns = catalog
    .filter((column) => column.schema === schema)
    .map(
      (column) =>
        [column.name, { name: column.name, type: dialect.typeOf(column), transformers: [] }] as const,
    );
  return new Table(schema, name, new Map(columns));
}

/** `catalog` gives the types that the entity does not know, as a view's does not. */
export function entityTable(
  entity: EntityMetadata,
  driver: DataSource['driver'],
  dialect: Dialect,
  catalog: readonly CatalogColumn[] = [],
): Table {
  const columns = new Map<string, Column>();
  for (const metadata of entity.columns) {
    if (metadata.isVirtualProperty) continue;
    const { databaseName: name, propertyPath, relationMetadata, transformer = [], unsigned } = metadata;
    const isBoolean = [Boolean, 'bool', 'boolean'].includes(metadata.type as string);
    const declared = {
      type: isBoolean ? 'boolean' : driver.normalizeType(metadata),
      unsigned,
      labels: metadata.enum,
    };
    const type = dialect.typeOf(catalog.find((column) => column.name === name) ?? declared);
    const column = { name, type, transformers: [transformer].flat() };
    // A property wins over another property's column of the same name.
    if (!columns.has(name)) columns.set(name, column);
    columns.set(propertyPath, column);
    if (relationMetadata?.joinColumns.length === 1) columns.set(relationMetadata.propertyPath, column);
  }
  return new Table(entity.tablePath.split('.').at(-2), entity.tableName, columns, entity);
}
