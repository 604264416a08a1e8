import type { Lookup } from '../../definition/database.js';
import { matchKey, type Scoping } from '../../rules/database/scope.js';
import { tableOf } from './catalog/catalog.js';
import {
  type ModelField,
  findModel,
  type OrmModel,
  type OwnFilter,
  perObject,
  type Router,
} from './connection.js';
import type { Description } from './dialects/dialect.js';
import { deleteField } from './lookup/question.js';

/** Each look-up asks about the same few keys. */
function remembering<Found>(find: (key: string) => Found): (key: string) => Found {
  const known = new Map<string, Found>();
  return (key) => (known.has(key) ? known : known.set(key, find(key))).get(key) as Found;
}

const fieldsOf = perObject((fields: readonly ModelField[]) =>
  remembering((key) => {
    const name = matchKey(key, [...fields.map(({ name }) => name), ...fields.map(({ column }) => column)]);
    return fields.find((field) => field.name === name) ?? fields.find(({ column }) => column === name);
  }),
);

/** The field that a key of `scope` means, by its own name or its column's. */
function fieldFor(key: string, { fields }: OrmModel): ModelField | undefined {
  return fieldsOf(fields)(key);
}

const columnFor = perObject(({ columns }: Description) =>
  remembering((key) =>
    matchKey(
      key,
      columns.map(({ name }) => name),
    ),
  ),
);

/** Which tables of an SQL database the `scope` option narrows. */
export function scopingOver(router: Router): Scoping {
  const isReady = (): boolean => router.all().every((connection) => connection.isReady?.() !== false);
  return {
    async columns(ref, keys) {
      const { model, reading } = await tableOf(...router.locate(ref));
      // A model may leave out a column that its table has.
      return keys.map((key) => (model && fieldFor(key, model)?.name) ?? columnFor(reading.description)(key));
    },

    knows(key) {
      const models = isReady() ? router.all().flatMap((connection) => connection.models()) : [];
      return models.length === 0 ? undefined : models.some((model) => fieldFor(key, model));
    },

    unapplied(lookup, keys) {
      const model = isReady() ? findModel(...router.locate(lookup.table)) : undefined;
      if (!model?.filters) return [];
      const narrowed = narrowedColumns(lookup, keys, model);
      const isCovered = ({ fields }: OwnFilter): boolean =>
        fields?.every((name) => narrowed.includes(fieldFor(name, model)?.column ?? name)) ??
        narrowed.length > 0;
      return model.filters
        .filter((each) => !isCovered(each))
        .map(({ title }) => `${title} of ${model.names[0]}`);
    },
  };
}

/** The columns about which the rule or the `scope` option has said something. */
function narrowedColumns({ where, withTrashed }: Lookup, keys: readonly string[], model: OrmModel): string[] {
  const trashed = withTrashed === undefined && model.deletedAt === undefined ? [] : [deleteField(model)];
  const names = [...keys, ...trashed, ...where.flatMap(({ column }) => column ?? [])];
  return names.flatMap((name) => fieldFor(name, model)?.column ?? []);
}
