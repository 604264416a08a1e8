import type { ExecutionContext } from '@nestjs/common';
import type { Incoming } from '../request/context.js';
import type { Source } from '../request/options.js';
import type { Method } from './discovery.js';
import { exchangeOf, payloadIndex, resultOf } from './exchange.js';
import { CUSTOM_ARG, PARAM_TYPES, ROUTE_ARGS } from './metadata-keys.js';
import { fieldOf, READS } from './validated.js';

interface RouteArg {
  readonly index: number;
  readonly data?: unknown;
  readonly pipes?: readonly unknown[];
  readonly factory?: { readonly [READS]?: 'data' | 'result' };
}

/** A parameter of a handler, as it was written. */
export interface Parameter {
  readonly id: string;
  readonly index: number;
  /** A message's payload and a resolver's arguments count as the body. */
  readonly source: Source | undefined;
  /** What it takes if it is `@Validated()` or `@ValidationResult()`. */
  readonly reads: 'data' | 'result' | undefined;
  readonly field: string | undefined;
  readonly type: unknown;
  readonly pipes: readonly unknown[];
}

/** Nest's `RouteParamtypes`. The other transports share only the first. */
const SOURCE_BY_CODE: Readonly<Record<string, Source>> = { 3: 'body', 4: 'query', 5: 'params', 6: 'headers' };

/** The boot changes Nest's metadata, and the next app in the process must still see what was written. */
const WRITTEN = Symbol.for('nestjs-rulebase.parameters');

function writtenOn(type: object, key: string): { args: Record<string, RouteArg>; types: unknown[] } {
  const saved = Reflect.getOwnMetadata(WRITTEN, type, key);
  if (saved) return saved;
  const { prototype } = type as { prototype: object };
  const base = Object.getPrototypeOf(type);
  if (!Object.hasOwn(prototype, key) && base.prototype) return writtenOn(base, key);
  return {
    args: Reflect.getMetadata(ROUTE_ARGS, type, key) ?? {},
    types: Reflect.getMetadata(PARAM_TYPES, prototype, key) ?? [],
  };
}

export function parametersOf({ type, key, transports }: Method): Parameter[] {
  const { args, types } = writtenOn(type, key);
  const isMessage = transports.includes('rpc') || transports.includes('ws');
  // With no decorators, a microservice passes the payload first and a gateway passes it second.
  const implied = { index: transports.includes('rpc') ? 0 : 1 };
  const entries = Object.entries<RouteArg>(
    isMessage && Object.keys(args).length === 0 ? { '3:': implied } : args,
  );
  return entries.map(([id, { index, data, pipes = [], factory }]) => {
    const source = factory ? undefined : SOURCE_BY_CODE[id.split(':')[0]];
    return {
      id,
      index,
      source: source === 'body' || transports.includes('http') ? source : undefined,
      reads: factory?.[READS],
      field: typeof data === 'string' ? data : undefined,
      type: types[index],
      pipes,
    };
  });
}

/** What a parameter takes in place of Nest's own look-up. With `anySource`, the usual source's output. */
function readerOf(
  { source, field }: Parameter,
  anySource: boolean,
): (data: unknown, host: ExecutionContext) => unknown {
  return (_data, host) => {
    if (host.getType() !== 'http') {
      const payload = host.getArgByIndex(payloadIndex(host));
      return field === undefined && !resultOf(host).valid ? undefined : fieldOf(payload, field);
    }
    const checks = exchangeOf(host)?.outcome?.checks ?? [];
    const checked = checks.find(({ input }) =>
      anySource ? input.declaration.options.source === undefined : input.source === source,
    );
    if (checked && !resultOf(host).valid) return undefined;
    const request = host.getArgByIndex<Incoming>(0);
    const holder = request[checked?.input.source ?? (source as Source)];
    return fieldOf(holder, source === 'headers' ? field?.toLowerCase() : field);
  };
}

export interface Rewrite {
  /** Parameters whose class a global `ValidationPipe` must not see, since it would refuse their value. */
  readonly untyped: readonly Parameter[];
  /** Parameters for which Nest's own look-up would give raw input. */
  readonly replaced: readonly Parameter[];
  readonly anySource: boolean;
}

export function rewriteParameters({ type, key }: Method, { untyped, replaced, anySource }: Rewrite): void {
  const written = writtenOn(type, key);
  Reflect.defineMetadata(WRITTEN, written, type, key);
  if (written.types.length > 0) {
    const types = written.types.map((each, index) =>
      untyped.some((one) => one.index === index) ? Object : each,
    );
    Reflect.defineMetadata(PARAM_TYPES, types, type.prototype, key);
  }
  if (Object.keys(written.args).length === 0) return;
  const entries = Object.entries(written.args).map(([id, arg]) => {
    const parameter = replaced.find((each) => each.id === id);
    // A copy, since Swagger passes over an entry that a subclass shares with its base.
    if (!parameter) return [id, { ...arg }];
    const isUsual = anySource && (parameter.source === 'body' || parameter.source === 'query');
    return [`rulebase${CUSTOM_ARG}:${arg.index}`, { ...arg, factory: readerOf(parameter, isUsual) }];
  });
  Reflect.defineMetadata(ROUTE_ARGS, Object.fromEntries(entries), type, key);
}
