import type { ModulesContainer } from '@nestjs/core';
import { RuleDefinitionError } from '../../base/definition-error.js';
import {
  GRAPHQL_FIELD,
  GRAPHQL_NAME,
  GRAPHQL_TYPE,
  graphqlSchemasOf,
  guardsFieldResolvers,
} from '../internals.js';
import type { Binding } from '../transports/binding.js';
import { argumentsOf, describedArgument } from '../transports/graphql.js';
import { nameOf, type Method } from './handlers.js';

export function assertGuarded(method: Method, modules: ModulesContainer): void {
  if (!Reflect.getMetadata(GRAPHQL_FIELD, method.callback) || guardsFieldResolvers(modules)) return;
  throw new RuleDefinitionError(
    `${nameOf(method)} resolves a field, where Nest runs no guards, so its rules would never be checked. ` +
      "Add fieldResolverEnhancers: ['guards'] to the options of GraphQLModule.",
  );
}

/** Stops the boot where every call would be refused, because the rules could be for several arguments. */
export function assertArgumentsKnown(
  { method, sourced, parameters }: Binding,
  modules: ModulesContainer,
): void {
  if (sourced.length === 0 || !method.transports.includes('graphql')) return;
  const { callback, type, key } = method;
  const parent: unknown =
    Reflect.getMetadata(GRAPHQL_TYPE, callback) ?? Reflect.getMetadata(GRAPHQL_TYPE, type);
  for (const schema of graphqlSchemasOf(modules) as { getType(name: unknown): unknown }[]) {
    const args = argumentsOf(schema.getType(parent), Reflect.getMetadata(GRAPHQL_NAME, callback) ?? key);
    try {
      describedArgument(sourced[0].preview.checker, parameters, args);
    } catch (error) {
      throw new RuleDefinitionError(`${nameOf(method)}: ${(error as Error).message}`);
    }
  }
}
