import { RuleDefinitionError } from '../../base/definition-error.js';
import type { Database, Lookup } from '../../definition/database.js';
import { type FullLookup, TAKES_OBJECTS } from '../../rules/database/full-lookup.js';
import { SCOPING, type Scoping } from '../../rules/database/scope.js';
import { type Connection, fieldOf, findModel, type Router, unknownModel } from './connection.js';
import { find } from './lookup/find.js';
import { deleteField } from './lookup/question.js';
import { scopingOver } from './scoping.js';

/** Shared by the ES-module and CommonJS copies of the package. */
export const ROUTER: unique symbol = Symbol.for('nestjs-rulebase.sql-router');

/** What every adapter is: the same statements, over its own connections. */
export class SqlCore implements Database {
  readonly [TAKES_OBJECTS] = true;
  readonly [ROUTER]: Router;
  readonly [SCOPING]: Scoping;

  protected constructor(way: Connection | Router) {
    this[ROUTER] = 'locate' in way ? way : { all: () => [way], locate: (ref) => [way, ref] };
    this[SCOPING] = scopingOver(this[ROUTER]);
  }

  async find(lookup: FullLookup): Promise<boolean[]> {
    try {
      return await find(...this[ROUTER].locate(lookup.table), lookup);
    } catch (error) {
      if (!(error instanceof RuleDefinitionError)) throw error;
      throw new RuleDefinitionError(`Rule "${lookup.rule}": ${error.message}`);
    }
  }

  /** Checks what models tell. A bare table waits for its first use, as a migration may still create it. */
  verify(lookup: Lookup): void {
    if (this[ROUTER].all().some((connection) => connection.isReady?.() === false)) return;
    const [connection, ref] = this[ROUTER].locate(lookup.table);
    const model = findModel(connection, ref);
    if (!model && typeof ref !== 'string') throw unknownModel(ref);
    if (!model) return;
    const { fields, primaryKey: key = [] } = model;
    const names = [...lookup.keys, ...lookup.where].map(
      ({ column }) => column ?? (key.length > 1 ? 'id' : key[0]),
    );
    if (lookup.withTrashed === false) names.push(deleteField(model));
    for (const name of names) if (name !== undefined) fieldOf(fields, name, `the model ${model.names[0]}`);
  }
}

/** The connections behind a database, if it is one of the adapters. */
export function routerOf(database: Database | undefined): Router | undefined {
  return (database as Partial<SqlCore> | undefined)?.[ROUTER];
}
