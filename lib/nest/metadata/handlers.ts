import { MetadataScanner } from '@nestjs/core';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { declaredIn, declaredOn, type WrittenRules } from './declared.js';
import { GRAPHQL_FIELD, GRAPHQL_TYPE, HTTP_PATH, RPC_PATTERN, WS_MESSAGE } from '../../host/nest/metadata.js';
import type { Component } from '../../host/nest/modules.js';

export type Transport = 'http' | 'rpc' | 'ws' | 'graphql';

/** A method of a controller or a provider. Nest calls it only if it has a transport. */
export interface Handler extends Component {
  readonly key: string;
  readonly callback: object;
  readonly transports: readonly Transport[];
  /** Those of its own class come first. */
  readonly declared: readonly WrittenRules[];
}

export function nameOf({ type, key }: Pick<Handler, 'type' | 'key'>): string {
  return `${type.name}.${key}`;
}

/** Puts the place of a declaration in front of a mistake in it. */
export async function locating<T>(handler: Handler, rules: unknown, run: () => T): Promise<Awaited<T>> {
  try {
    return await run();
  } catch (error) {
    if (!(error instanceof RuleDefinitionError)) throw error;
    const { message, cause } = error;
    const name = typeof rules === 'function' && rules.name ? `${rules.name} on ` : '';
    throw new RuleDefinitionError(`${name}${nameOf(handler)}: ${message}`, { cause });
  }
}

function transportsOf({ isController }: Component, callback: object): Transport[] {
  const has = (key: string): boolean => Reflect.getMetadata(key, callback) !== undefined;
  const marks: [Transport, boolean][] = [
    ['http', isController && has(HTTP_PATH)],
    ['rpc', has(RPC_PATTERN)],
    ['ws', has(WS_MESSAGE)],
    ['graphql', has(GRAPHQL_TYPE) || has(GRAPHQL_FIELD)],
  ];
  return marks.filter(([, marked]) => marked).map(([transport]) => transport);
}

export function methodsOf(component: Component): Handler[] {
  const { prototype } = component.type;
  const all = declaredOn(prototype);
  return new MetadataScanner().getAllMethodNames(prototype).map((key) => {
    const callback = prototype[key] as object;
    const named = all.filter((each) => each.key === key);
    // A mixin brings a method without the class that it was written in.
    const declared = [...new Set([...named, ...declaredIn(callback)])];
    return { ...component, key, callback, transports: transportsOf(component, callback), declared };
  });
}

/** Stops at a declaration that names no handler. */
export function assertHandlers({ type }: Component, methods: readonly Handler[]): void {
  const names = methods.filter(({ transports }) => transports.length > 0).map(({ key }) => key);
  for (const { key, owner } of declaredOn(type.prototype)) {
    // A subclass may drop an inherited route by overriding its method.
    const isDropped = key in owner && Reflect.get(owner, key) !== type.prototype[key];
    if (isDropped || names.includes(key)) continue;
    throw new RuleDefinitionError(
      `@ValidateRequest() names ${nameOf({ type, key })}, which is no handler, so nothing would ` +
        `check it. The handlers of ${type.name} are: ${names.join(', ') || 'none'}.`,
    );
  }
}

/** Whether it takes the messages of a microservice or a gateway. */
export function takesMessages({ transports }: Handler): boolean {
  return transports.includes('rpc') || transports.includes('ws');
}

/** The parameters in each path of a controller or a handler. A doubled or escaped colon is a literal one. */
export function pathNamesIn(target: object): string[][] {
  const paths: string[] = [Reflect.getMetadata(HTTP_PATH, target) ?? ''].flat();
  return paths.map((path) => path.match(/(?<=(?<![:\\]):)\w+/g) ?? []);
}
