import type { ArgumentsHost } from '@nestjs/common';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { andThen, raise } from '../../base/maybe.js';
import { setOwn, type Fields, type MaybePromise } from '../../base/values.js';
import { checkOf, proceeds, type Check } from '../../request/check.js';
import { Context, type Incoming } from '../../request/context.js';
import { runPipeline } from '../../request/pipeline.js';
import type { Checker, Input } from '../../request/rules/checker.js';
import type { Parameter } from '../binding/parameters.js';
import type { Sourced } from '../binding/sources.js';
import { injectAsRequest } from '../injection/context-id.js';
import { argumentsOf, describedArgument } from './graphql.js';
import { newOutcome, payloadIndex, setPayload } from './outcome.js';
import { answerTo } from './validation-exception.js';

interface Client {
  readonly user?: unknown;
  readonly data?: { readonly user?: unknown };
  readonly handshake?: Incoming;
}

/** The context of a request on any transport. The user is never read from the payload, which anyone can write. */
export function contextOf(host: ArgumentsHost): Context {
  const args = host.getArgs();
  const type: string = host.getType();
  if (type === 'http') return new Context(args[0]);
  if (type === 'rpc') {
    const [data, context] = args;
    const request = { data, context };
    injectAsRequest(request, { data, context, getData: () => data, getContext: () => context });
    return new Context(request, { user: context?.user });
  }
  if (type === 'ws') {
    const { user, data, handshake } = args[0] as Client;
    const incoming = { user: user ?? data?.user, headers: handshake?.headers, query: handshake?.query };
    return new Context({ client: args[0], data: args[1] }, incoming);
  }
  const shared = args[2] ?? {};
  const request = shared.req ?? shared.reply?.request ?? shared;
  injectAsRequest(request, shared);
  return new Context(request, { user: request.user ?? shared.user, headers: request.headers });
}

/** Checks the messages of a microservice handler, a gateway or a resolver. */
export class MessageGuard {
  constructor(
    private readonly sourced: Sourced,
    private readonly parameters: readonly Parameter[],
  ) {}

  guard(host: ArgumentsHost): MaybePromise<boolean> {
    const payload = host.getArgByIndex<Fields | undefined>(payloadIndex(host)) ?? {};
    if (host.getType<string>() === 'graphql') return this.guardResolver(host, payload);
    return this.run(host, { source: 'body', value: payload, sent: payload }, ({ result }) =>
      result.valid ? result.data : {},
    );
  }

  /** `authorize()` and `prepare()` come before the rules, so they get the argument that the boot expects. */
  private guardResolver(host: ArgumentsHost, payload: Fields): MaybePromise<boolean> {
    const info = host.getArgByIndex<{ parentType: unknown; fieldName: string } | undefined>(3);
    const args = info ? argumentsOf(info.parentType, info.fieldName) : [];
    const valueOf = (name: string | undefined): unknown =>
      name === undefined ? payload : (payload[name] ?? {});
    let argument = describedArgument(this.sourced.preview.checker, this.parameters, args);
    const value = valueOf(argument);
    const fit = (prepared: unknown, checker: Checker): unknown => {
      const expected = argument;
      argument = describedArgument(checker, this.parameters, args);
      if (argument === expected) return prepared;
      if (prepared === value) return valueOf(argument);
      throw new RuleDefinitionError(
        'prepare() was given another argument than rules() describes. Keep to one.',
      );
    };
    return this.run(host, { source: 'body', value, sent: value, fit }, (check) =>
      argument === undefined
        ? this.argumentsFrom(payload, check)
        : { ...payload, [argument]: check.result.data },
    );
  }

  private run(host: ArgumentsHost, input: Input, output: (check: Check) => unknown): MaybePromise<boolean> {
    const checks = [checkOf(this.sourced.declaration, contextOf(host), input)];
    return andThen(runPipeline(checks), (allowed) => {
      if (!allowed) return false;
      const [{ result }] = checks;
      if (!result.valid && !proceeds(checks)) return andThen(answerTo(result.errors, checks[0]), raise);
      Object.assign(newOutcome(host), { result, checks });
      setPayload(host, output(checks[0]), result);
      return true;
    });
  }

  /** An argument that the resolver asks for by name, and that has no rules, keeps what GraphQL made of it. */
  private argumentsFrom(raw: Fields, { checker, result }: Check): object {
    const names = this.parameters.flatMap(({ source, field }) => (source === 'body' && field) || []);
    const kept = names.filter((name) => checker?.fields?.includes(name) === false && raw[name] !== undefined);
    const data = (result.data ?? {}) as object;
    if (kept.length === 0) return data;
    const all = Object.assign(Object.create(Object.getPrototypeOf(data)), data);
    for (const name of kept) setOwn(all, name, raw[name]);
    return all;
  }
}
