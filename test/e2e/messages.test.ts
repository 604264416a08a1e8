import { Inject, Injectable, Scope, UseGuards, ValidationPipe, type PipeTransform } from '@nestjs/common';
import { CONTEXT, GrpcStreamCall, GrpcStreamMethod, MessagePattern, Payload } from '@nestjs/microservices';
import { lastValueFrom, of, toArray, type Observable } from 'rxjs';
import { expect, it, vi } from 'vitest';
import { Rules, RulesPipe, ValidateRequest, type RequestContext } from '../../lib/index.js';
import { start, type Setup } from './app.js';
import { addHandler, Loopback, newController, type TypedParameter } from './handlers.js';

async function serve(
  decorators: unknown[],
  parameters: TypedParameter[],
  {
    run,
    pipe,
    inherits,
    ...setup
  }: Setup & { run?(...got: never[]): unknown; pipe?: PipeTransform; inherits?: boolean } = {},
) {
  const loopback = new Loopback();
  await start('express', {
    controllers: [addHandler(newController(), 'act', decorators, parameters, run)],
    before: (app) => loopback.join(pipe ? app.useGlobalPipes(pipe) : app, inherits),
    ...setup,
  });
  const [pattern] = loopback.getHandlers().keys();
  return async (payload: unknown, context?: object) => (await loopback.call(pattern, payload, context))[0];
}

let checks = 0;

class Paint {
  @Rules(['in:teal,ochre', (_value: unknown) => void checks++]) shade?: string;
}

it.each([
  ['does not reach', new RulesPipe(), false],
  ['reaches', new ValidationPipe(), true],
  ['is missing', undefined, false],
])("checks a message's DTO once where the global pipe %s", async (_name, pipe, inherits) => {
  const whole = await serve([MessagePattern('mix')], [[Payload(), Paint]], { pipe, inherits });
  const keyed = await serve([MessagePattern('mix')], [[Payload('paint'), Paint]], { pipe, inherits });
  const bare = await serve([MessagePattern('mix')], [[() => {}, Paint]], {
    pipe,
    inherits,
    run: (paint) => ({ got: [paint] }),
  });
  for (const ask of [whole, bare, (paint: object) => keyed({ paint })]) {
    checks = 0;
    expect([await ask({ shade: 'teal' }), checks]).toEqual([{ got: [{ shade: 'teal' }] }, 1]);
    await expect(ask({ shade: 'raw' })).rejects.toMatchObject({ status: 'error' });
  }
});

it('lets an optional DTO be left out where the app has no pipe', async () => {
  const ask = await serve([MessagePattern('mix')], [[Payload('paint'), Paint]]);
  expect(await ask({})).toEqual({ got: [undefined] });
});

it('checks a declared DTO under its key', async () => {
  const ask = await serve(
    [MessagePattern('mix'), ValidateRequest(Paint)],
    [[Payload('paint'), Paint], [Payload('id')]],
  );
  expect(await ask({ id: 1, paint: { shade: 'teal', x: 1 } })).toEqual({ got: [{ shade: 'teal' }, 1] });
  await expect(ask({ paint: { shade: 'raw' } })).rejects.toMatchObject({
    errors: { 'paint.shade': [expect.any(String)] },
  });
});

it("shares request-scoped providers with a message's guards", async () => {
  @Injectable({ scope: Scope.REQUEST })
  class Caller {
    name?: string;
    constructor(@Inject(CONTEXT) readonly message: { data: { as: string } }) {}
  }
  @Injectable()
  class SignIn {
    constructor(private readonly caller: Caller) {}
    async canActivate() {
      this.caller.name = this.caller.message.data.as;
      return true;
    }
  }
  @Injectable()
  class Fill {
    constructor(private readonly caller: Caller) {}
    authorize = () => this.caller.name === 'clerk';
  }
  const ask = await serve([MessagePattern('fill'), UseGuards(SignIn), ValidateRequest(Fill)], [[Payload()]], {
    providers: [Caller],
  });
  const answers = await Promise.allSettled(['clerk', 'guest', 'clerk'].map((as) => ask({ as })));
  expect(answers.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
});

const pour = (
  rules: object,
  run = (tins: Observable<unknown>): unknown => lastValueFrom(tins.pipe(toArray())),
) => serve([GrpcStreamMethod('Tins', 'Pour'), ValidateRequest(rules as never)], [[Payload()]], { run });

it('checks each message of a stream, in order', async () => {
  const slowly = async (value: unknown) =>
    void (await new Promise((done) => setTimeout(done, Number(value))));
  const ask = await pour({ litres: ['integer', slowly] });
  const drainBuffer = vi.fn();
  const tins = Object.assign(of({ litres: '9', x: 1 }, { litres: 1 }), { drainBuffer });
  expect(await ask(tins)).toEqual([{ litres: 9 }, { litres: 1 }]);
  await expect(ask(of({ litres: 1 }, { litres: 'raw' }))).rejects.toMatchObject({
    errors: { litres: [expect.any(String)] },
  });
});

it('authorizes a stream before its handler, or message by message where that needs them', async () => {
  const run = vi.fn(() => 'ran');
  const byUser = await pour({ authorize: ({ user }: RequestContext) => user === 'clerk' }, run);
  await expect(byUser(of({}))).rejects.toMatchObject({ message: 'Forbidden resource' });
  expect(run).not.toHaveBeenCalled();
  expect(await byUser(of({}), { user: 'clerk' })).toBe('ran');

  const byInput = await pour({ authorize: ({ input }: RequestContext) => input.tin === 'mine' });
  expect(await byInput(of({ tin: 'mine' }))).toEqual([{ tin: 'mine' }]);
  await expect(byInput(of({ tin: 'mine' }, { tin: 'yours' }))).rejects.toMatchObject({
    message: 'Forbidden resource',
  });
});

it('does not boot where the handler reads a call by itself', () =>
  expect(serve([GrpcStreamCall('Tins', 'Pour'), ValidateRequest({ litres: 'integer' })], [])).rejects.toThrow(
    /Api.act .*@GrpcStreamMethod/,
  ));

it('tells a message that its stored record is missing', async () => {
  const ask = await serve(
    [MessagePattern('edit'), ValidateRequest({ authorize: () => true, storedRecord: () => null } as never)],
    [],
  );
  await expect(ask({})).rejects.toMatchObject({ status: 'error', statusCode: 404 });
});
