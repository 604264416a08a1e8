import { RuleDefinitionError } from '../../../base/definition-error.js';
import type { TableRef } from '../../../definition/database.js';
import { type Connection, findModel, type OrmModel, perObject, runOn, unknownModel } from '../connection.js';
import type { TableName } from '../dialects/dialect.js';
import { DIALECTS } from '../dialects/index.js';
import { shared, tick } from './flights.js';
import { type TableReading, Table } from './table.js';

/** A migration that causes no error, such as a new index, is followed within this time. */
const MAX_AGE_MS = 60_000;

const MAX_TABLES = 5000;

const readingsOf = perObject((_owner: object) => new Map<string, TableReading>());

/** The table that a rule means. With `since`, a `tick()`, it is as the catalogue had it after that moment. */
export async function tableOf(connection: Connection, ref: TableRef, since?: number): Promise<Table> {
  const model = findModel(connection, ref);
  if (model) {
    const reading = await read(connection, [nameOf(connection, model)], since);
    if (reading) return new Table(connection, reading, model);
    throw new RuleDefinitionError(`there is no table "${model.table}" for the model ${model.names[0]}.`);
  }
  if (typeof ref !== 'string') throw unknownModel(ref);

  const home = connection.schema;
  const dot = ref.indexOf('.');
  const schemas = dot >= 0 ? [ref.slice(0, dot)] : home === undefined ? [home] : [home, undefined];
  const names = schemas.map((schema) => ({ schema, name: ref.slice(dot + 1) }));
  // A model in another schema, or behind a prefix, is the last resort.
  const distant = connection
    .models()
    .find((each) => !each.share && [each.table, ...each.names].includes(ref));
  if (distant) names.push(nameOf(connection, distant));
  const reading = await read(connection, names, since);
  if (reading) return new Table(connection, reading, reading.choice < schemas.length ? undefined : distant);
  const hint = dot < 0 ? '' : ' A prefix must be a schema, or the name of a data source.';
  throw new RuleDefinitionError(`there is no table or entity "${ref}".${hint}`);
}

function nameOf(connection: Connection, model: OrmModel): TableName {
  return { schema: model.schema ?? connection.schema, name: model.table };
}

/** The first of these tables that exists. */
function read(
  connection: Connection,
  names: readonly TableName[],
  since: number | undefined,
): TableReading | Promise<TableReading | undefined> {
  const readings = readingsOf(connection.owner);
  const key = names.map(({ schema = '', name }) => `${schema}\0${name}`).join('\0');
  const known = readings.get(key);
  if (known && since === undefined && known.until > Date.now()) return known;

  return shared(connection.session(), key, since, async () => {
    const reading = await describe(connection, names);
    if (readings.size >= MAX_TABLES) readings.clear();
    if (reading) readings.set(key, reading);
    else readings.delete(key);
    return reading;
  });
}

async function describe(
  connection: Connection,
  names: readonly TableName[],
): Promise<TableReading | undefined> {
  const askedAt = tick();
  for (const [choice, name] of names.entries()) {
    const description = await DIALECTS[connection.dialect].describe(runOn(connection), name);
    if (description) return { name, choice, description, askedAt, until: Date.now() + MAX_AGE_MS };
  }
  return undefined;
}
