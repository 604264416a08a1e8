import { Body, Controller, forwardRef, Inject, Injectable, Module, Post, Scope } from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import { beforeAll, describe, expect, it } from 'vitest';
import {
  Rule,
  RuleBaseModule,
  ValidateRequest,
  ValidatorService,
  type RequestContext,
  type RuleSet,
} from '../../lib/index.js';
import { ADAPTERS, failed, start, type TestApp } from './app.js';

const pause = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

@Injectable()
class Words {
  constructor(@Inject('BANNED') readonly banned: string[]) {}
}

let tenants = 0;

@Injectable()
class Tenant {
  readonly serial = tenants++;

  constructor(@Inject(REQUEST) private readonly request: { headers: Record<string, string> }) {}

  get name() {
    return this.request.headers['x-tenant'];
  }
}

@Injectable()
class Clean {
  name = 'clean';
  message = ':attribute is rude.';

  constructor(
    private readonly words: Words,
    readonly validator: ValidatorService,
  ) {}

  passes(value: unknown) {
    return !this.words.banned.includes(value as string);
  }
}

@Injectable()
class OwnTenant {
  name = 'own_tenant';

  constructor(private readonly tenant: Tenant) {}

  message() {
    return `Only ${this.tenant.name}.`;
  }

  async passes(value: unknown) {
    await pause(Math.random() * 10);
    return value === this.tenant.name;
  }
}

@Injectable({ scope: Scope.TRANSIENT })
class Short {
  name = 'short';
  message = 'Too long.';

  constructor(private readonly words: Words) {}

  passes(value: unknown) {
    return String(value).length <= this.words.banned[0].length;
  }
}

@Injectable()
class LateTenant extends OwnTenant {}

let built = 0;

@Injectable()
class Shared {
  constructor(readonly words: Words) {
    built++;
  }

  rules(): RuleSet {
    return { word: 'clean', short: [Short], late: Rule.when(() => true, [LateTenant]) };
  }
}

const seen: number[] = [];

@Injectable()
class PerRequest {
  constructor(private readonly tenant: Tenant) {}

  async authorize({ user }: RequestContext) {
    await pause(Math.random() * 10);
    seen.push(this.tenant.serial);
    return user === this.tenant.name;
  }

  rules({ locale }: RequestContext): RuleSet {
    return { tenant: 'own_tenant', locale: `in:${locale}`, echo: `in:${this.tenant.name}` };
  }
}

@Controller()
class Static {
  @Post('shared')
  @ValidateRequest(Shared)
  shared() {}

  @Post('tenant')
  @ValidateRequest(PerRequest)
  async tenant(@Body() body: unknown) {
    await pause(Math.random() * 10);
    return body;
  }
}

@Controller()
class Scoped {
  constructor(private readonly tenant: Tenant) {}

  @Post('scoped')
  @ValidateRequest(PerRequest)
  scoped() {
    return { sameTenant: seen.at(-1) === this.tenant.serial };
  }
}

@Module({
  controllers: [Static, Scoped],
  providers: [Words, Tenant, { provide: 'BANNED', useFactory: () => pause(20).then(() => ['darn']) }],
})
class Feature {}

it('boots beside providers that need each other, a scoped factory, and a controller that is a provider', async () => {
  @Injectable()
  class Left {
    readonly max = 1;
    constructor(@Inject(forwardRef(() => Right)) readonly right: unknown) {}
  }
  @Injectable()
  class Right {
    constructor(@Inject(forwardRef(() => Left)) readonly left: { max: number }) {}
  }
  @Injectable()
  class Limited {
    constructor(
      @Inject(forwardRef(() => Right)) private readonly right: Right,
      @Inject('FIELD') private readonly field: string,
    ) {}
    rules() {
      return { [this.field]: `max:${this.right.left.max}` };
    }
  }
  @Controller()
  class Routes {
    @Post()
    @ValidateRequest(Limited)
    create() {}
  }
  const field = {
    provide: 'FIELD',
    inject: [REQUEST, Left],
    useFactory: (request: { method: string }) => request.method,
  };
  const { send } = await start('express', { controllers: [Routes], providers: [Left, Right, field, Routes] });
  expect(failed(await send('POST /', { POST: 'ab' }))).toEqual(['POST']);
});

describe.each(ADAPTERS)('on %s', (adapter) => {
  let send: TestApp['send'];
  beforeAll(async () => {
    built = 0;
    const settings = RuleBaseModule.forRootAsync({ useFactory: async () => ({ rules: [Clean, OwnTenant] }) });
    ({ send } = await start(adapter, {
      options: null,
      imports: [settings, Feature],
      before: (app) =>
        app.useGlobalGuards({
          canActivate(context) {
            const request = context.switchToHttp().getRequest();
            request.user = request.headers['x-tenant'];
            return true;
          },
        }),
    }));
  });

  it('injects into rule classes, whether listed, in an array or chosen for each value', async () => {
    const headers = { 'x-tenant': 'a' };
    const { body } = await send('POST /shared', { word: 'darn', short: 'lengthy', late: 'b' }, headers);
    expect(body.errors).toEqual({ word: ['word is rude.'], short: ['Too long.'], late: ['Only a.'] });
    expect((await send('POST /shared', { word: 'fine', short: 'ok', late: 'a' }, headers)).status).toBe(201);
  });

  it('builds a request class once unless a dependency is request-scoped', async () => {
    await send('POST /shared', {});
    await send('POST /shared', {});
    expect(built).toBe(1);
  });

  it("shares a request's providers with a request-scoped controller", async () => {
    expect((await send('POST /scoped', {}, { 'x-tenant': 'a' })).body).toEqual({ sameTenant: true });
    expect(failed(await send('POST /scoped', { tenant: 'b' }, { 'x-tenant': 'a' }))).toEqual(['tenant']);
  });

  it("never shows concurrent requests each other's data, errors, user or locale", async () => {
    const locales = ['en', 'es', 'fr', 'de'];
    const ask = (index: number, echo: string) => {
      const [tenant, locale] = [`t${index}`, locales[index % 4]];
      const body = { tenant: index % 3 === 0 ? 'other' : tenant, locale, echo };
      return send('POST /tenant', body, { 'x-tenant': tenant, 'accept-language': locale });
    };
    const wording: string[] = [];
    for (const index of [0, 1, 2, 3])
      wording.push((await ask(index, '-')).body.errors.echo[0].replace(`t${index}`, ''));
    expect(new Set(wording).size).toBe(4);

    const answers = await Promise.all(
      Array.from({ length: 120 }, (_, index) => ask(index, index % 3 === 0 ? '-' : `t${index}`)),
    );
    answers.forEach(({ body }, index) => {
      const tenant = `t${index}`;
      if (index % 3 !== 0) return expect(body).toEqual({ tenant, locale: locales[index % 4], echo: tenant });
      expect(Object.keys(body.errors)).toEqual(['tenant', 'echo']);
      expect(body.errors.tenant).toEqual([`Only ${tenant}.`]);
      expect(body.errors.echo[0].replace(tenant, '')).toBe(wording[index % 4]);
    });
  });
});
