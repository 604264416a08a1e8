import type { ArgumentsHost, ExecutionContext } from '@nestjs/common';
import type { Result } from '../base/result.js';
import { isRecord, setOwn, type Fields, type MaybePromise } from '../base/values.js';
import { Context, type Incoming } from '../request/context.js';
import { checkRequest, proceeds, type Declaration, type Outcome } from '../request/lifecycle.js';
import { andThen } from '../request/maybe.js';
import { fieldsOf } from '../request/rulebook.js';
import { payloadIndex, setExchange, setPayload } from './exchange.js';
import type { Parameter } from './parameters.js';
import type { Runtime } from './runtime.js';
import { exceptionFor, type ValidationException } from './validation-exception.js';

interface Client {
  readonly user?: unknown;
  readonly data?: { readonly user?: unknown };
  readonly handshake?: Incoming;
}

/** The context of a request on any transport. The user is never read from the payload, which anyone can write. */
export function contextOf(host: ArgumentsHost, runtime: Runtime): Context {
  const args = host.getArgs();
  const type: string = host.getType();
  if (type === 'http') return new Context(args[0]);
  if (type === 'rpc') return new Context({ data: args[0], context: args[1] }, { user: args[1]?.user });
  if (type === 'ws') {
    const { user, data, handshake } = args[0] as Client;
    const incoming = { user: user ?? data?.user, headers: handshake?.headers, query: handshake?.query };
    return new Context({ client: args[0], data: args[1] }, incoming);
  }
  const shared = args[2] ?? {};
  const request = shared.req ?? shared.reply?.request ?? shared;
  runtime.container.setSubject(request, shared);
  return new Context(request, { user: request.user ?? shared.user, headers: request.headers });
}

/** The one argument of a resolver that the rules describe, unless they describe the arguments themselves. */
function describedArgument({ checker }: Declaration, named: readonly Parameter[]): string | undefined {
  const fields = (checker && fieldsOf(checker)) ?? [];
  if (named.some(({ field }) => fields.includes(field as string) && named.length === 1)) return undefined;
  const typed = named.find(({ type }) => type === checker?.source);
  return (typed ?? (named.length === 1 ? named[0] : undefined))?.field;
}

/** Checks the messages of a microservice handler, a gateway or a resolver. */
export class MessageGuard {
  private readonly names: readonly string[];
  private readonly argument: string | undefined;

  constructor(
    private readonly declaration: Declaration,
    parameters: readonly Parameter[],
    private readonly runtime: Runtime,
    private readonly toTransport: (exception: ValidationException, host: ArgumentsHost) => unknown,
  ) {
    const named = parameters.filter(({ source, field }) => source === 'body' && field !== undefined);
    this.names = named.map(({ field }) => field as string);
    this.argument = describedArgument(declaration, named);
  }

  guard(host: ExecutionContext): MaybePromise<boolean> {
    const { declaration, runtime } = this;
    const payload = host.getArgByIndex<unknown>(payloadIndex(host)) ?? {};
    const isResolver = host.getType<string>() === 'graphql';
    const inner =
      isResolver && this.argument !== undefined ? ((payload as Fields)[this.argument] ?? {}) : undefined;
    const unwraps = isRecord(inner) || Array.isArray(inner);
    const input = { declaration, source: 'body', value: unwraps ? inner : payload, form: false } as const;

    return andThen(checkRequest(contextOf(host, runtime), [input], runtime.rulebook.options), (outcome) => {
      if (outcome === undefined) return false;
      const { result, context } = outcome;
      if (result.errors && !proceeds(outcome)) {
        throw this.toTransport(exceptionFor(result.errors, context, runtime.rulebook), host);
      }
      setExchange(host, { outcome });
      if (!isResolver) setPayload(host, result.valid ? result.data : {}, result);
      else if (unwraps) setPayload(host, { ...payload, [this.argument as string]: result.data }, result);
      else setPayload(host, this.argumentsFrom(payload as Fields, outcome, result), result);
      return true;
    });
  }

  /** An argument that the resolver asks for by name, and that has no rules, keeps what GraphQL made of it. */
  private argumentsFrom(raw: Fields, { checks }: Outcome, result: Result<unknown>): object {
    const ruled = checks[0].step.checker && fieldsOf(checks[0].step.checker);
    const kept = this.names.filter((name) => ruled?.includes(name) === false && raw[name] !== undefined);
    const data = (result.data ?? {}) as object;
    if (kept.length === 0) return data;
    const all = Object.assign(Object.create(Object.getPrototypeOf(data)), data);
    for (const name of kept) setOwn(all, name, raw[name]);
    return all;
  }
}
