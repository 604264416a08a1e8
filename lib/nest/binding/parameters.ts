import type { ExecutionContext } from '@nestjs/common';
import type { Incoming } from '../../request/context.js';
import type { Source } from '../../request/options.js';
import { fieldOf, READS } from '../decorators/validated.js';
import {
  ARG_CODES,
  argsHolderOf,
  CUSTOM_ARG,
  HTTP_REDIRECT,
  HTTP_RENDER,
  PARAM_TYPES,
  ROUTE_ARGS,
  type RouteArg,
} from '../internals.js';
import { outcomeOf, payloadIndex, resultIn } from '../transports/outcome.js';
import type { Method } from './handlers.js';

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
}

/** Whether it is `@Validated()` or `@ValidationResult()`. */
export function takesOutput({ takes }: Parameter): boolean {
  return takes === 'data' || takes === 'result';
}

/** Whether Nest would not simply send what the handler returns. */
export function answersByItself({ callback }: Method, parameters: readonly Parameter[]): boolean {
  const isMarked = [HTTP_RENDER, HTTP_REDIRECT].some((key) => Reflect.hasMetadata(key, callback));
  return isMarked || parameters.some(({ takes }) => takes === 'response');
}

/** The boot changes Nest's metadata, and a subclass or the next app in the process must still see what was written. */
const WRITTEN = Symbol.for('nestjs-rulebase.written');

function writtenOn({ type, key }: Method): {
  args: Record<string, RouteArg>;
  types: unknown[];
} {
  const args = Reflect.getMetadata(ROUTE_ARGS, argsHolderOf(type, key), key) ?? {};
  const types = Reflect.getMetadata(PARAM_TYPES, type.prototype, key) ?? [];
  return { args: args[WRITTEN] ?? args, types: types[WRITTEN] ?? types };
}

export function parametersOf(method: Method): Parameter[] {
  const { args, types } = writtenOn(method);
  const { transports } = method;
  const isMessage = transports.includes('rpc') || transports.includes('ws');
  // With no decorators, a microservice passes the payload first and a gateway passes it second.
  const implied = { index: transports.includes('rpc') ? 0 : 1 };
  const entries = Object.entries<RouteArg>(
    isMessage && Object.keys(args).length === 0 ? { '3:': implied } : args,
  );
  return entries.map(([id, { index, data, pipes = [], factory }]) => {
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
    };
  });
}

/** What the boot changes about a parameter. */
export interface Rewrite {
  /** Hides its class from a global `ValidationPipe`, which would refuse its value. */
  readonly isUntyped?: boolean;
  /** Takes the place of Nest's own look-up, which could give raw input: with a number, the output of that check. */
  readonly reads?: 'source' | number;
  readonly pipe?: object;
}

function readerOf(
  { source, field }: Parameter,
  reads: Rewrite['reads'],
): (data: unknown, host: ExecutionContext) => unknown {
  return (_data, host) => {
    if (host.getType() !== 'http') {
      const payload = host.getArgByIndex(payloadIndex(host));
      return field === undefined && !resultIn(host).valid ? undefined : fieldOf(payload, field);
    }
    if (!resultIn(host).valid) return undefined;
    if (typeof reads === 'number') return outcomeOf(host)?.checks?.[reads].result.data;
    const holder = host.getArgByIndex<Incoming>(0)[source as Source];
    return fieldOf(holder, source === 'headers' ? field?.toLowerCase() : field);
  };
}

export function rewriteParameters(method: Method, rewrites: ReadonlyMap<Parameter, Rewrite>): void {
  const { type, key } = method;
  const { args, types } = writtenOn(method);
  const all = [...rewrites];
  const marked = <Copy extends object>(copy: Copy, value: object): Copy =>
    Object.defineProperty(copy, WRITTEN, { value });

  const isUntyped = (at: number): boolean =>
    all.some(([{ index }, rewrite]) => index === at && rewrite.isUntyped);
  const shown = types.map((each, index) => (isUntyped(index) ? Object : each));
  if (types.length > 0) Reflect.defineMetadata(PARAM_TYPES, marked(shown, types), type.prototype, key);

  const entries = Object.entries(args).map(([id, arg]) => {
    const [parameter, { reads, pipe }] = all.find(([each]) => each.id === id) ?? [undefined, {} as Rewrite];
    // Always a copy, since Swagger passes over an entry that a subclass shares with its base.
    const piped = pipe ? { ...arg, pipes: [pipe, ...(arg.pipes ?? [])] } : { ...arg };
    if (!parameter || reads === undefined) return [id, piped];
    return [`rulebase${CUSTOM_ARG}:${arg.index}`, { ...piped, factory: readerOf(parameter, reads) }];
  });
  if (entries.length > 0)
    Reflect.defineMetadata(
      ROUTE_ARGS,
      marked(Object.fromEntries(entries), args),
      argsHolderOf(type, key),
      key,
    );
}
