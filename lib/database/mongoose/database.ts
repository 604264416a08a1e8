import type { ClientSession, Connection } from 'mongoose';
import { RuleDefinitionError } from '../../base/definition-error.js';
import type { Database, Lookup, Violation } from '../../definition/database.js';
import { type FullLookup, TAKES_OBJECTS } from '../../rules/database/full-lookup.js';
import { SCOPING, type Scoping } from '../../rules/database/scope.js';
import { BLAME, type Blame } from '../suspicion.js';
import { fieldOf } from './field.js';
import { find } from './find.js';
import { trashTests } from './question.js';
import { scopingOver } from './scoping.js';
import { sourceOf } from './source.js';
import { suspect, violationOf } from './violation.js';

/**
 * Answers `exists` and `unique` through a Mongoose connection. Give it a session for a check to see that transaction.
 *
 * @example
 * compile({ email: Rule.unique(User, 'email') }, { database: new MongooseDatabase(connection) });
 * new MongooseDatabase(connection, { session });
 */
export class MongooseDatabase implements Database {
  readonly [TAKES_OBJECTS] = true;
  readonly [SCOPING]: Scoping;
  readonly [BLAME]: Blame;
  private readonly session: ClientSession | undefined;

  constructor(
    private readonly connection: Connection,
    { session }: { readonly session?: ClientSession | null } = {},
  ) {
    if (typeof connection?.asPromise !== 'function') {
      throw new RuleDefinitionError(
        'MongooseDatabase needs a Mongoose connection, such as mongoose.connection or what getConnectionToken() injects.',
      );
    }
    const { version } = connection.base;
    if (parseInt(version) < 7)
      throw new RuleDefinitionError(`MongooseDatabase needs Mongoose 7 or later, but this is ${version}.`);
    this.session = session ?? undefined;
    this[SCOPING] = scopingOver(connection);
    this[BLAME] = (violation, lookup) => suspect(violation, lookup, sourceOf(connection, lookup.table));
  }

  async find(lookup: FullLookup): Promise<boolean[]> {
    try {
      return await find(sourceOf(this.connection, lookup.table), lookup, this.session);
    } catch (error) {
      if (!(error instanceof RuleDefinitionError)) throw error;
      throw new RuleDefinitionError(`Rule "${lookup.rule}": ${error.message}`);
    }
  }

  /** Checks what a model tells, which needs no server. A collection with no model waits for its first use. */
  verify(lookup: Lookup): void {
    const source = sourceOf(this.connection, lookup.table);
    if (!source.model) return;
    for (const { column } of [...lookup.keys, ...lookup.where]) fieldOf(source, column);
    trashTests(lookup, source);
  }

  violation(error: unknown): Violation | undefined {
    return violationOf(error);
  }
}
