import { Body, Controller, Get, Injectable, Module, Param, Post } from '@nestjs/common';
import { describe, expect, it } from 'vitest';
import {
  compile,
  defineRule,
  Rule,
  RuleBaseModule,
  RulesPipe,
  ValidateRequest,
  type RuleBaseOptions,
  type RuleSet,
} from '../../lib/index.js';
import { ADAPTERS, failed, start } from './app.js';

const NAMED = { name: 'required|string', age: 'integer' } as const;

@Controller()
class Routes {
  @Post()
  @ValidateRequest(NAMED)
  @ValidateRequest({ accept: 'string' }, { source: 'headers' })
  create(@Body() body: unknown) {
    return body;
  }

  @Post('compiled')
  @ValidateRequest(compile(NAMED, { unknown: 'keep' }))
  compiled(@Body() body: unknown) {
    return body;
  }
}

@Controller()
class Hooked {
  @Post('services')
  @ValidateRequest({ password: 'current_password', post: Rule.can('edit'), day: 'date|after:today' })
  services() {}
}

@Controller()
class Coded {
  @Post('code')
  @ValidateRequest({ code: 'code' } as RuleSet)
  create() {}

  @Get('code/:code')
  show(@Param('code', new RulesPipe('code' as string)) _code: string) {}
}

describe.each(ADAPTERS)('on %s', (adapter) => {
  const startWith = (options: RuleBaseOptions) => start(adapter, { options, controllers: [Routes] });

  it("answers in Nest's format", async () => {
    const { send } = await startWith({ errorFormat: 'nest' });
    const { status, body } = await send('POST /', { age: 'x' });
    const message = [expect.stringContaining('name'), expect.stringContaining('age')];
    expect([status, body]).toEqual([400, { statusCode: 400, error: 'Bad Request', message }]);
  });

  it('answers with a problem document', async () => {
    const { send } = await startWith({ errorFormat: 'problem' });
    const { status, body, headers } = await send('POST /', {});
    expect([status, headers.get('content-type')]).toEqual([
      422,
      expect.stringMatching(/^application\/problem\+json/),
    ]);
    expect(body).toEqual({
      type: 'about:blank',
      title: 'Unprocessable Content',
      status: 422,
      detail: body.errors.name[0],
      errors: { name: [expect.any(String)] },
    });
  });

  it("answers in the app's own format", async () => {
    const { send } = await startWith({
      errorFormat: (errors) => ({ failed: errors.issues.map(({ rule }) => rule) }),
    });
    expect(await send('POST /', {})).toMatchObject({ status: 422, body: { failed: ['required'] } });
  });

  it('takes the locale from a resolver, then Accept-Language, then the default', async () => {
    const messages = { es: { required: 'es' }, fr: { required: 'fr' }, de: { required: 'de' } };
    const fixed = await startWith({ locale: 'es', messages });
    expect((await fixed.send('POST /', {}, { 'accept-language': 'xx' })).body.message).toBe('es');
    expect((await fixed.send('POST /', {}, { 'accept-language': 'xx, fr-CH;q=0.8' })).body.message).toBe(
      'fr',
    );
    const { send } = await startWith({ locale: async ({ query }) => query.lang, messages });
    expect((await send('POST /?lang=de', {}, { 'accept-language': 'fr' })).body.message).toBe('de');
    expect((await send('POST /', {}, { 'accept-language': 'fr' })).body.message).toBe('fr');
  });

  it('rejects unknown keys, but not unknown headers, and lets a compiled schema keep its own option', async () => {
    const { send } = await startWith({ unknown: 'reject', trim: true });
    expect(failed(await send('POST /', { name: 'a', admin: true }))).toEqual(['admin']);
    expect((await send('POST /compiled', { name: ' a ', admin: true })).body).toEqual({
      name: 'a',
      admin: true,
    });
  });

  it('hands its services to the rules', async () => {
    const options: RuleBaseOptions = {
      currentPassword: (password) => password === 'right',
      can: (_user, ability, post) => ability === 'edit' && post === 1,
      now: () => new Date('2001-01-01'),
    };
    await expect(start(adapter, { controllers: [Hooked] })).rejects.toThrow(
      /Hooked\.services.*"currentPassword"/,
    );
    const { send } = await start(adapter, { options, controllers: [Hooked] });
    const wrong = { password: 'wrong', post: 2, day: '2000-01-01' };
    expect(failed(await send('POST /services', wrong))).toEqual(['password', 'post', 'day']);
    expect(failed(await send('POST /services', { post: 1, day: '2002-01-01', password: 'no' }))).toEqual([
      'password',
    ]);
  });

  it('keeps two apps in one process apart', async () => {
    const startFor = (code: string, errorFormat: 'laravel' | 'nest') => {
      const rules = [defineRule({ name: 'code', passes: (value) => value === code, message: code })];
      return start(adapter, { options: { rules, errorFormat }, controllers: [Coded] });
    };
    const [a, b] = await Promise.all([startFor('a', 'laravel'), startFor('b', 'nest')]);
    const answers = await Promise.all(
      [a, b].flatMap(({ send }) => [send('POST /code', { code: 'a' }), send('GET /code/b')]),
    );
    expect(answers.map(({ status }) => status)).toEqual([201, 422, 400, 200]);
  });
});

describe('forRootAsync', () => {
  @Injectable()
  class Settings {
    createRuleBaseOptions(): RuleBaseOptions {
      return { errorFormat: 'nest' };
    }
  }

  @Module({ providers: [Settings], exports: [Settings] })
  class SettingsModule {}

  const imports = [SettingsModule];

  it.each([
    { useClass: Settings },
    { imports, useExisting: Settings },
    { imports, inject: [Settings], useFactory: (settings: Settings) => settings.createRuleBaseOptions() },
  ])('takes the options from a provider (%#)', async (options) => {
    const setup = { options: null, imports: [RuleBaseModule.forRootAsync(options)], controllers: [Routes] };
    expect((await (await start('express', setup)).send('POST /', {})).status).toBe(400);
  });
});
