import type { Connection } from 'mongoose';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { matchKey, type Scoping } from '../../rules/database/scope.js';
import { pathOf, pathsOf } from './field.js';
import { type AnyModel, modelsOf, type MongoSource, sourceOf } from './source.js';

function scopePath(model: AnyModel, key: string): string | undefined {
  const { aliases = {} } = model.schema as { aliases?: object };
  return pathOf(model, matchKey(key, [...pathsOf(model), ...Object.keys(aliases)]) ?? key);
}

/** Where it cannot be told whether a collection's documents have the key, neither answer would be safe. */
function pathIn({ model, collection }: MongoSource, key: string): string | undefined {
  if (!model) {
    throw new RuleDefinitionError(
      `No model says whether the collection "${collection}" has the "${key}" of the "scope" option. Define one, or write .unscoped().`,
    );
  }
  const path = scopePath(model, key);
  const children = (path ? [] : Object.values(model.discriminators ?? {})) as AnyModel[];
  const child = children.find((each) => scopePath(each, key));
  if (!child) return path;
  throw new RuleDefinitionError(
    `Only some kinds of ${model.modelName} have the "${key}" of the "scope" option. Name one, such as ${child.modelName}, or write .unscoped().`,
  );
}

export function scopingOver(connection: Connection): Scoping {
  return {
    columns: (table, keys) => keys.map((key) => pathIn(sourceOf(connection, table), key)),
    knows(key): boolean | undefined {
      const models = modelsOf(connection);
      return models.length === 0 ? undefined : models.some((model) => scopePath(model, key));
    },
  };
}
