import type { ModulesContainer } from '@nestjs/core';
import { providersOf } from './modules.js';

// GraphQL is found by the names of its providers, since its package may be missing.

/** Whether these enhancers run on field resolvers, which is an option of `GraphQLModule`. */
export function runsOnFieldResolvers(kind: 'guards' | 'interceptors', modules: ModulesContainer): boolean {
  return providersOf(modules)
    .filter(([token]) => token === 'GqlModuleOptions')
    .every(([, options]) => Object(options).fieldResolverEnhancers?.includes(kind));
}

/** The app's schemas, once it has started. A gateway has none of its own. */
export function graphqlSchemasOf(modules: ModulesContainer): unknown[] {
  const hosts = providersOf(modules).filter(([token]) => Object(token).name === 'GraphQLSchemaHost');
  return hosts.flatMap(([, host]) => Object(host)._schema ?? []);
}
