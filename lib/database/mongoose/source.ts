import type { Connection, Model, mongo } from 'mongoose';
import { RuleDefinitionError } from '../../base/definition-error.js';
import type { TableRef } from '../../definition/database.js';

export type AnyModel = Model<Record<string, unknown>>;

/** What a rule's table means: a collection, with its model if it has one. */
export interface MongoSource {
  readonly connection: Connection;
  readonly collection: string;
  readonly model: AnyModel | undefined;
}

export function modelsOf(connection: Connection): AnyModel[] {
  return Object.values(connection.models) as AnyModel[];
}

function modelOf(connection: Connection, ref: TableRef): AnyModel | undefined {
  const models = modelsOf(connection);
  const named = (name: unknown): AnyModel | undefined => models.find(({ modelName }) => modelName === name);
  if (typeof ref === 'string') {
    // Discriminators share their base model's collection.
    return named(ref) ?? models.find((each) => each.collection.collectionName === ref && !each.baseModelName);
  }
  if ('modelName' in ref) {
    if ((ref as AnyModel).db === connection) return ref as AnyModel;
    throw new RuleDefinitionError(
      `the model ${String(ref.modelName)} belongs to another connection. Give that one to MongooseDatabase, or write the model's name.`,
    );
  }
  // @nestjs/mongoose names a model after its @Schema() class.
  const model = typeof ref === 'function' ? named(ref.name) : undefined;
  if (model) return model;
  throw new RuleDefinitionError(
    `${typeof ref === 'function' ? ref.name : 'the object given'} is no model of this connection. Pass a model, or its name.`,
  );
}

export function sourceOf(connection: Connection, ref: TableRef): MongoSource {
  const model = modelOf(connection, ref);
  return { connection, model, collection: model?.collection.collectionName ?? (ref as string) };
}

/** The driver's own collection, which runs none of the app's hooks and casts nothing. */
export async function nativeOf({ connection, collection }: MongoSource): Promise<mongo.Collection> {
  if (!connection.db) await connection.asPromise();
  if (!connection.db) throw new Error('The connection that MongooseDatabase was given has not been opened.');
  return connection.db.collection(collection);
}

export function codeOf(error: unknown): unknown {
  return (error as { code?: unknown } | null | undefined)?.code;
}
