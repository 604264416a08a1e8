import { RuleDefinitionError } from '../../../base/definition-error.js';
import type { TableRef } from '../../../definition/database.js';
import { type Connection, findModel, type Model, perObject, runOn, unknownModel } from '../connection.js';
import type { TableName } from '../dialects/dialect.js';
import { DIALECTS } from '../dialects/index.js';
import { type Reading, Table } from './table.js';

/** Each look-up tests what it relies on. This bounds the few changes that such a test cannot see. */
const MAX_AGE_MS = 60_000;

const MAX_TABLES = 5000;

/** Readings and not promises: a transaction that waited for a query of the pool could starve it. */
const readingsOf = perObject((_owner: object) => new Map<string, Reading>());

/** The table that a rule means, as it was last read, or as it is now. */
export async function tableOf(connection: Connection, ref: TableRef, afresh: boolean): Promise<Table> {
  const model = findModel(connection, ref);
  if (model) return modelTable(connection, model, afresh);
  if (typeof ref !== 'string') throw unknownModel(ref);

  const dot = ref.indexOf('.');
  const schemas = dot < 0 ? [...new Set([connection.schema, undefined])] : [ref.slice(0, dot)];
  const names = schemas.map((schema) => ({ schema, name: ref.slice(dot + 1) }));
  // A model in another schema, or behind a prefix, is the last resort.
  const distant = connection
    .models()
    .find((each) => !each.share && [each.table, ...each.names].includes(ref));
  if (distant) names.push(nameOf(connection, distant));
  const [reading, isFresh] = await read(connection, names, afresh);
  if (!reading) {
    const hint = dot < 0 ? '' : ' A prefix must be a schema, or the name of a data source.';
    throw new RuleDefinitionError(`there is no table or entity "${ref}".${hint}`);
  }
  return new Table(
    connection,
    reading,
    isFresh,
    reading.missing.length < schemas.length ? undefined : distant,
  );
}

function nameOf(connection: Connection, model: Model): TableName {
  return { schema: model.schema ?? connection.schema, name: model.table };
}

async function modelTable(connection: Connection, model: Model, afresh: boolean): Promise<Table> {
  const [reading, isFresh] = await read(connection, [nameOf(connection, model)], afresh);
  if (reading) return new Table(connection, reading, isFresh, model);
  throw new RuleDefinitionError(`there is no table "${model.table}" for the model ${model.names[0]}.`);
}

/** The first of these tables that exists, and whether the catalogue was asked just now. */
async function read(
  connection: Connection,
  names: readonly TableName[],
  afresh: boolean,
): Promise<[Reading | undefined, boolean]> {
  const readings = readingsOf(connection.owner);
  const key = JSON.stringify(names);
  const known = readings.get(key);
  if (known && !afresh && known.until > Date.now()) return [known, false];

  for (const [choice, name] of names.entries()) {
    const description = await DIALECTS[connection.dialect].describe(runOn(connection), name);
    if (!description) continue;
    const reading = { name, missing: names.slice(0, choice), description, until: Date.now() + MAX_AGE_MS };
    if (readings.size >= MAX_TABLES) readings.clear();
    readings.set(key, reading);
    return [reading, true];
  }
  readings.delete(key);
  return [undefined, true];
}
