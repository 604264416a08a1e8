import 'reflect-metadata';
import { fileURLToPath } from 'node:url';
import { Controller, Module, Post, type INestApplication, type ModuleMetadata } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { AcceptLanguageResolver, I18nContext, I18nModule, I18nService, QueryResolver } from 'nestjs-i18n';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { RuleBaseModule, ValidateRequest } from '../../lib/index.js';

function serve(Adapter: typeof ExpressAdapter | typeof FastifyAdapter, imports: ModuleMetadata['imports']) {
  @Controller()
  class SignUpController {
    @Post('sign-up')
    @ValidateRequest({ name: 'required|min:3', plan: 'in:free,paid', id: 'uuid' })
    signUp() {}
  }

  @Module({ imports, controllers: [SignUpController] })
  class AppModule {}

  let app: INestApplication;
  beforeAll(async () => {
    app = await NestFactory.create(AppModule, new Adapter(), { logger: false, abortOnError: false });
    await app.listen(0, '127.0.0.1');
  });
  afterAll(() => app.close());

  return async (language: string, body: object = {}, query = '') => {
    const headers = { 'content-type': 'application/json', 'accept-language': language };
    const response = await fetch(`${await app.getUrl()}/sign-up${query}`, {
      method: 'POST',
      headers,
      body: JSON.stringify(body),
    });
    expect(response.status).toBe(422);
    return (await response.json()) as { message: string; errors: Record<string, string[]> };
  };
}

describe.each([
  ['Express', ExpressAdapter],
  ['Fastify', FastifyAdapter],
])('on %s', (_, Adapter) => {
  describe('Accept-Language', () => {
    const post = serve(Adapter, [
      RuleBaseModule.forRoot({
        locale: 'de',
        messages: { nl: { required: ':Attribute ontbreekt.' } },
        attributes: { es: { name: 'nombre' } },
      }),
    ]);

    const answers = [
      ['es-MX,es;q=0.9,en;q=0.8', 'El campo nombre necesita un valor.'],
      ['en;q=0.2, FR', 'Le champ name doit être renseigné.'],
      ['ja, pt-BR;q=0.5', 'O campo name precisa de um valor.'],
      ['zh-Hans-CN', 'name 需要填写。'],
      ['nl', 'Name ontbreekt.'],
      ['en-GB', 'The name field needs a value.'],
      ['ja, es;q=0', 'Das Feld name braucht einen Wert.'],
      ['../../x;;q=, __proto__', 'Das Feld name braucht einen Wert.'],
    ];

    it('answers each of many requests at once in its own language', async () => {
      const all = [...answers, ...answers, ...answers];
      const got = await Promise.all(all.map(async ([header]) => [header, (await post(header)).message]));
      expect(got).toEqual(all);
    });

    it('translates the count of further errors', async () => {
      const { message } = await post('es', { plan: 'gold', id: '1' });
      expect(message).toBe('El campo nombre necesita un valor. (y 2 errores más)');
    });
  });

  describe('nestjs-i18n', () => {
    const post = serve(Adapter, [
      I18nModule.forRoot({
        fallbackLanguage: 'en',
        loaderOptions: { path: fileURLToPath(new URL('i18n', import.meta.url)) },
        resolvers: [new QueryResolver(['lang']), AcceptLanguageResolver],
        logging: false,
      }),
      RuleBaseModule.forRootAsync({
        inject: [I18nService],
        useFactory: (i18n: I18nService) => ({
          locale: () => I18nContext.current()?.lang,
          translator: (key, args, lang) => i18n.t(`validation.${key}`, { lang, args }),
        }),
      }),
    ]);

    it('gets keys and placeholders, and its own resolvers pick the language', async () => {
      expect((await post('it')).message).toBe('Manca name.');
      expect((await post('en')).message).toBe('Please fill in name.');
      expect((await post('en', { name: 'Al', plan: 'x' }, '?lang=it')).message).toBe(
        'name: almeno 3 caratteri. (e un altro errore)',
      );
    });

    it('leaves a key that it lacks to the built-in text', async () => {
      expect((await post('en', { name: 'Kim', id: '1' }, '?lang=es')).message).toBe(
        'El campo id necesita un UUID.',
      );
    });

    it('shows a value as it was typed', async () => {
      const { message } = await post('it', { name: 'Kim', plan: '{attribute} :attribute $&' });
      expect(message).toBe('{attribute} :attribute $& non va bene.');
    });
  });
});
