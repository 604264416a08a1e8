import { RequestMethod } from '@nestjs/common';
import { ModuleRef, type MetadataScanner, type ModulesContainer } from '@nestjs/core';
import type { Class } from '../dto/metadata.js';
import {
  GRAPHQL_FIELD,
  GRAPHQL_TYPE,
  HTTP_METHOD,
  HTTP_PATH,
  listAt,
  PIPES,
  RPC_PATTERN,
  WS_MESSAGE,
} from './metadata-keys.js';

export type NestModule = NonNullable<ReturnType<ModulesContainer['get']>>;

export type Wrapper = NonNullable<ReturnType<NestModule['providers']['get']>>;

export type Transport = 'http' | 'rpc' | 'ws' | 'graphql';

/** A controller or a provider. */
export interface Component {
  readonly module: NestModule;
  readonly wrapper: Wrapper;
  readonly type: Class;
}

/** A method of a component. With no transport it is no handler. */
export interface Method extends Component {
  readonly key: string;
  readonly callback: object;
  readonly transports: readonly Transport[];
}

export function refOf(module: NestModule): ModuleRef {
  return module.getProviderByKey<ModuleRef>(ModuleRef).instance;
}

export function nameOf({ type, key }: Pick<Method, 'type' | 'key'>): string {
  return `${type.name}.${key}`;
}

export function componentsOf(modules: ModulesContainer): Component[] {
  return [...modules.values()].flatMap((module) =>
    [...module.controllers.values(), ...module.providers.values()].flatMap((wrapper) => {
      const isMade = !wrapper.metatype || wrapper.inject;
      const type = isMade ? Object.getPrototypeOf(wrapper.instance ?? {})?.constructor : wrapper.metatype;
      return !wrapper.isAlias && type?.prototype && type !== Object ? [{ module, wrapper, type }] : [];
    }),
  );
}

function transportsOf({ module, wrapper }: Component, callback: object): Transport[] {
  const has = (key: string): boolean => Reflect.getMetadata(key, callback) !== undefined;
  const isController = module.controllers.get(wrapper.token) === wrapper;
  const marks: [Transport, boolean][] = [
    ['http', isController && has(HTTP_PATH)],
    ['rpc', has(RPC_PATTERN)],
    ['ws', has(WS_MESSAGE)],
    ['graphql', has(GRAPHQL_TYPE) || has(GRAPHQL_FIELD)],
  ];
  return marks.filter(([, marked]) => marked).map(([transport]) => transport);
}

export function methodsOf(component: Component, scanner: MetadataScanner): Method[] {
  const { prototype } = component.type;
  return scanner.getAllMethodNames(prototype).map((key) => {
    const callback = prototype[key] as object;
    return { ...component, key, callback, transports: transportsOf(component, callback) };
  });
}

/** The pipes that `@UsePipes()` gives every parameter of a handler. */
export function pipesOn({ type, callback }: Method): unknown[] {
  return [...listAt(PIPES, type), ...listAt(PIPES, callback)];
}

/** Where the input of a route may be when no `source` says. */
export function usualSourcesOf({ callback, transports }: Method): ('body' | 'query')[] {
  if (!transports.includes('http')) return ['body'];
  const method = Reflect.getMetadata(HTTP_METHOD, callback) as RequestMethod;
  if (method === RequestMethod.GET || method === RequestMethod.HEAD) return ['query'];
  return method === RequestMethod.DELETE || method === RequestMethod.ALL ? ['body', 'query'] : ['body'];
}
