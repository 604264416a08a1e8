import {
  ARG_CODES,
  argsHolderOf,
  CUSTOM_ARG,
  PARAM_TYPES,
  ROUTE_ARGS,
  type RouteArg,
} from '../../host/nest/metadata.js';
import type { Source } from '../../request/options.js';
import { takesMessages, type Handler } from './handlers.js';

/** A parameter of a handler, as it was written. */
export interface Parameter {
  readonly id: string;
  readonly index: number;
  /** A message's payload and a resolver's arguments count as the body. */
  readonly source: Source | undefined;
  /** What else it takes. With the request it may read any source, and so may a decorator of the app's own. */
  readonly takes: 'data' | 'result' | 'request' | 'response' | undefined;
  readonly field: string | undefined;
  readonly type: unknown;
  readonly pipes: readonly unknown[];
  /** From `@Body({ schema })`. */
  readonly schema: unknown;
}

/** Marks the factories of `@Validated()` and `@ValidationResult()`, which either copy of the package may have made. */
export const READS = Symbol.for('nestjs-rulebase.reads');

/** The id of a message's payload where no parameter has a decorator. */
export const UNDECORATED = '3:';

/** Whether it is `@Validated()` or `@ValidationResult()`. */
export function takesOutput({ takes }: Parameter): boolean {
  return takes === 'data' || takes === 'result';
}

/** Whether Nest runs pipes on it. */
export function isPipeable({ source, takes }: Parameter): boolean {
  return source === undefined ? takes !== 'response' : source !== 'headers';
}

/** The boot changes Nest's metadata, and a subclass or the next app in the process must still see what was written. */
const WRITTEN = Symbol.for('nestjs-rulebase.written');

function writtenOn({ type, key }: Handler): { args: Record<string, RouteArg>; types: unknown[] } {
  const args = Reflect.getMetadata(ROUTE_ARGS, argsHolderOf(type, key), key) ?? {};
  const types = Reflect.getMetadata(PARAM_TYPES, type.prototype, key) ?? [];
  return { args: args[WRITTEN] ?? args, types: types[WRITTEN] ?? types };
}

export function parametersOf(handler: Handler): Parameter[] {
  const { args, types } = writtenOn(handler);
  const { transports } = handler;
  // With no decorators, a microservice passes the payload first and a gateway passes it second.
  const payload = { [UNDECORATED]: { index: transports.includes('rpc') ? 0 : 1 } };
  const entries = Object.entries<RouteArg>(
    takesMessages(handler) && Object.keys(args).length === 0 ? payload : args,
  );
  return entries.map(([id, { index, data, pipes = [], factory, schema }]) => {
    const code = ARG_CODES[id.split(':')[0]];
    const kind = code === 'body' || transports.includes('http') ? code : undefined;
    const isSource = kind !== 'request' && kind !== 'response';
    return {
      id,
      index,
      source: isSource ? kind : undefined,
      takes: factory ? (Reflect.get(factory, READS) ?? 'request') : isSource ? undefined : kind,
      field: (typeof data === 'string' && data) || undefined,
      type: types[index],
      pipes,
      schema,
    };
  });
}

/** A parameter as Nest is to see it. */
export interface Rewrite extends Pick<Parameter, 'id' | 'index' | 'type' | 'pipes'> {
  /** Takes the place of Nest's own look-up of the value. */
  readonly factory: object | undefined;
}

export function rewriteParameters(handler: Handler, rewrites: readonly Rewrite[]): void {
  const { type, key } = handler;
  const { args, types } = writtenOn(handler);
  const define = (name: string, target: object, copy: object, value: object): void =>
    Reflect.defineMetadata(name, Object.defineProperty(copy, WRITTEN, { value }), target, key);

  const shown = types.map((each, at) => rewrites.find(({ index }) => index === at)?.type ?? each);
  if (types.length > 0) define(PARAM_TYPES, type.prototype, shown, types);

  const entries = Object.entries(args).map(([id, arg]) => {
    const { pipes = arg.pipes, factory } = rewrites.find((each) => each.id === id) ?? {};
    // Always a copy, since Swagger passes over an entry that a subclass shares with its base.
    const copy = { ...arg, pipes };
    return factory ? [`rulebase${CUSTOM_ARG}:${arg.index}`, { ...copy, factory }] : [id, copy];
  });
  if (entries.length > 0) define(ROUTE_ARGS, argsHolderOf(type, key), Object.fromEntries(entries), args);
}
