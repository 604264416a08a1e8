import type { DataSource, EntityMetadata } from 'typeorm';
import { type ModelField, type OrmModel, perObject } from '../sql/connection.js';
import { asInstant, isZoneless } from '../sql/types/date-types.js';

type Driver = DataSource['driver'];
type ColumnMetadata = EntityMetadata['columns'][number];

const STRUCTURED = /^(?:jsonb?|simple-json|simple-array|set|hstore)$/;

export const modelOf = perObject((entity: EntityMetadata, driver: Driver): OrmModel => {
  const { discriminatorColumn } = entity;
  const kinds = [entity, ...entity.childEntityMetadatas].map((each) => each.discriminatorValue ?? null);
  return {
    names: [entity.name, entity.tableNameWithoutPrefix],
    schema: entity.tablePath.split('.').at(-2),
    table: entity.tableName,
    fields: entity.columns
      .filter((column) => !column.isVirtualProperty)
      .flatMap((column) => fieldsOf(column, driver)),
    primaryKey: entity.primaryColumns.map(({ propertyPath }) => propertyPath),
    deletedAt: entity.deleteDateColumn?.propertyPath,
    share:
      entity.tableType === 'entity-child' && discriminatorColumn
        ? { column: discriminatorColumn.propertyPath, negated: false, values: kinds }
        : undefined,
  };
});

function fieldsOf(column: ColumnMetadata, driver: Driver): ModelField[] {
  const transformers = [column.transformer ?? []].flat();
  const structured = STRUCTURED.test(String(column.type));
  const isMoment = column.type === Date || /^(?:datetime|timestamp)/.test(String(column.type));
  const untransformed = Object.create(column, { transformer: { value: undefined } }) as ColumnMetadata;
  const write = (given: unknown): unknown => {
    const value = transformers.reduce((each, transformer) => transformer.to(each) as unknown, given);
    // For other types TypeORM makes do with any value: it writes "maybe" as false, and 1.5 as 1.
    if (structured || (isMoment && isZoneless(value)))
      return driver.preparePersistentValue(value, untransformed);
    return isMoment ? asInstant(value) : value;
  };
  const field: ModelField = {
    name: column.propertyPath,
    column: column.databaseName,
    structured,
    write: transformers.length > 0 || structured || isMoment ? write : undefined,
    read: (value) =>
      transformers.reduceRight((each, transformer) => transformer.from(each) as unknown, value),
  };
  const relation = column.relationMetadata;
  if (relation?.joinColumns.length !== 1) return [field];
  return [
    field,
    { ...field, name: relation.propertyPath, references: column.referencedColumn?.propertyPath },
  ];
}
