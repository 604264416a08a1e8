import { Controller, Post, UnauthorizedException, UseFilters, UseGuards } from '@nestjs/common';
import { client } from 'laravel-precognition';
import { beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { ValidateRequest, ValidationResult, type ErrorBag, type RequestContext } from '../../lib/index.js';
import { ADAPTERS, failed, start, type TestApp } from './app.js';

const handled = vi.fn();

class SignUp {
  authorize({ headers }: RequestContext) {
    return headers['x-user'] !== 'banned';
  }

  rules() {
    return { email: 'required|email', name: 'required', 'tags.*': 'integer' };
  }

  after(data: { name: string }, errors: ErrorBag) {
    if (data.name === 'root') errors.add('name', 'Reserved.');
  }
}

const signedIn = { canActivate: () => Promise.reject(new UnauthorizedException()) };

const catchAll = {
  catch(error: unknown) {
    throw error;
  },
};

@Controller()
class Routes {
  @Post('sign-up')
  @ValidateRequest(SignUp)
  signUp() {
    handled();
  }

  @Post('form')
  @ValidateRequest(SignUp, { onFail: 'continue' })
  form(@ValidationResult() _result: unknown) {
    handled();
  }

  @Post('zod')
  @UseFilters(catchAll)
  @ValidateRequest(z.object({ email: z.email(), name: z.string() }))
  zod() {
    handled();
  }

  @Post('private')
  @UseGuards(signedIn)
  @ValidateRequest(SignUp)
  private() {}

  @Post('no-rules')
  noRules() {
    handled();
  }
}

const email = 'a@example.com';
const only = (fields: string) => ({ precognition: 'true', 'precognition-validate-only': fields });

describe.each(ADAPTERS)('on %s', (adapter) => {
  let app: TestApp;
  beforeAll(async () => {
    app = await start(adapter, {
      options: { precognition: true, errorFormat: 'nest' },
      controllers: [Routes],
    });
  });
  beforeEach(() => void handled.mockClear());

  /** Which callback Laravel's own client calls. It throws at an answer that is not of the protocol. */
  function outcome(path: string, data: Record<string, unknown>, config: object) {
    return client.post(app.url + path, data, {
      ...config,
      onPrecognitionSuccess: () => 'success',
      onValidationError: (response) => Object.keys(response.data.errors),
      onForbidden: () => 'forbidden',
      onUnauthorized: () => 'unauthorized',
    });
  }

  it("answers Laravel's client, and never runs the handler", async () => {
    expect(await outcome('/sign-up', { email }, { only: ['email'] })).toBe('success');
    expect(await outcome('/sign-up', { email: 'no' }, { only: ['email'] })).toEqual(['email']);
    expect(await outcome('/sign-up', { email }, {})).toEqual(['name']);
    expect(await outcome('/sign-up', { email, name: 'root' }, {})).toEqual(['name']);
    expect(await outcome('/sign-up', { email, name: 'kim' }, {})).toBe('success');
    expect(await outcome('/sign-up', {}, { headers: { 'x-user': 'banned' } })).toBe('forbidden');
    expect(await outcome('/private', {}, {})).toBe('unauthorized');
    expect(await outcome('/form', {}, { only: ['name'] })).toEqual(['name']);
    expect(await outcome('/zod', { email }, { only: ['email'] })).toBe('success');
    expect(handled).not.toHaveBeenCalled();
  });

  it('chooses rows by index or with *', async () => {
    const input = { tags: ['x', 1, 'y'] };
    expect(failed(await app.send('POST /sign-up', input, only('tags.2, name')))).toEqual(['name', 'tags.2']);
    expect(failed(await app.send('POST /sign-up', input, only('tags.*')))).toEqual(['tags.0', 'tags.2']);
  });

  it('serves other requests as usual, and tells caches of the difference', async () => {
    const { status, headers } = await app.send('POST /sign-up', { email, name: 'kim' });
    expect([status, headers.get('vary'), headers.get('precognition')]).toEqual([201, 'Precognition', null]);
    expect(handled).toHaveBeenCalledOnce();
  });

  it('does not run a route that has no rules', async () => {
    expect((await app.send('POST /no-rules', {}, only('email'))).status).toBe(400);
    expect(handled).not.toHaveBeenCalled();
  });

  it('lets no header skip a rule while the option is off', async () => {
    const { send } = await start(adapter, { controllers: [Routes] });
    expect(failed(await send('POST /sign-up', { email }, only('email')))).toEqual(['name']);
  });
});
