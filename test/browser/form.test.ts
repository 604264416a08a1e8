import 'reflect-metadata';
import { fileURLToPath } from 'node:url';
import { Controller, Get, Header, Post } from '@nestjs/common';
import { build } from 'esbuild';
import type { Browser, Page } from 'playwright-core';
import { DataSource } from 'typeorm';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { merge, Rule, Validated, ValidateRequest } from '../../lib/index.js';
import { TypeOrmDatabase } from '../../lib/typeorm.js';
import { ADAPTERS, start } from '../e2e/app.js';
import { launchChromium } from './chromium.js';
import { signUp } from './sign-up.rules.js';

const FORM = `
  import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
  import { compile, dates } from 'nestjs-rulebase/lite';
  import { useState } from 'react';
  import { createRoot } from 'react-dom/client';
  import { useForm } from 'react-hook-form';
  import { signUp } from './sign-up.rules.js';

  const resolver = standardSchemaResolver(compile(signUp, { rules: [dates] }), undefined, { raw: true });
  const TYPES = { email: 'text', password: 'password', password_confirmation: 'password', age: 'number', born: 'date', terms: 'checkbox' };

  function SignUp() {
    const { register, handleSubmit, setError, formState: { errors } } = useForm({ resolver });
    const [saved, setSaved] = useState();

    async function submit(values) {
      const headers = { 'content-type': 'application/json' };
      const response = await fetch('/users', { method: 'POST', headers, body: JSON.stringify(values) });
      const body = await response.json();
      if (response.ok) return setSaved(body);
      for (const [path, [message]] of Object.entries(body.errors)) setError(path, { message });
    }

    return (
      <form onSubmit={handleSubmit(submit)}>
        {Object.entries(TYPES).map(([name, type]) => (
          <p key={name}>
            <input type={type} {...register(name)} />
            {errors[name] && <span role="alert" data-field={name}>{errors[name].message}</span>}
          </p>
        ))}
        <button>Sign up</button>
        {saved && <output>{JSON.stringify(saved)}</output>}
      </form>
    );
  }

  createRoot(document.querySelector('main')).render(<SignUp />);`;

let script: string;
let browser: Browser;
const source = new DataSource({ type: 'sqljs' });

@Controller()
class Users {
  @Get()
  @Header('content-type', 'text/html')
  // With no 'unsafe-eval', so generated code would be reported.
  @Header('content-security-policy', "default-src 'self'")
  page() {
    return '<!doctype html><main></main><script src="/form.js"></script>';
  }

  @Get('form.js')
  @Header('content-type', 'text/javascript; charset=utf-8')
  script() {
    return script;
  }

  @Post('users')
  @ValidateRequest(merge(signUp, { email: [signUp.email, Rule.unique('users', 'email')] }))
  async store(@Validated() user: { email: string }) {
    await source.query('INSERT INTO users (email) VALUES (?)', [user.email]);
    return user;
  }
}

beforeAll(async () => {
  const { outputFiles } = await build({
    stdin: { contents: FORM, loader: 'jsx', resolveDir: fileURLToPath(new URL('.', import.meta.url)) },
    bundle: true,
    minify: true,
    jsx: 'automatic',
    write: false,
  });
  script = outputFiles[0].text;
  await source.initialize();
  await source.query('CREATE TABLE users (id INTEGER PRIMARY KEY, email TEXT UNIQUE)');
  await source.query(`INSERT INTO users (email) VALUES ('taken@example.com')`);
  browser = await launchChromium();
});

afterAll(() => Promise.all([browser?.close(), source.destroy()]));

async function submit(page: Page, fields: Record<string, string>) {
  for (const [name, value] of Object.entries(fields)) await page.fill(`[name=${name}]`, value);
  await page.click('button');
}

const errorsOn = (page: Page) =>
  page
    .getByRole('alert')
    .evaluateAll((alerts) => Object.fromEntries(alerts.map((one) => [one.dataset.field, one.textContent])));

describe.each(ADAPTERS)('a react-hook-form form that shares its rules with a route on %s', (adapter) => {
  it("checks in the page, shows the server's error at its field, and submits", async () => {
    const options = { database: new TypeOrmDatabase(source) };
    const { url, send } = await start(adapter, { controllers: [Users], options });
    const page = await browser.newPage();
    const surprises: string[] = [];
    let posts = 0;
    page.on('pageerror', (error) => surprises.push(error.message));
    page.on('request', (request) => void (posts += Number(request.method() === 'POST')));
    await page.exposeFunction('report', (text: string) => surprises.push(text));
    await page.addInitScript(
      `addEventListener('securitypolicyviolation', (event) => report(event.blockedURI))`,
    );
    await page.goto(url);

    const wrong = {
      email: 'kim@',
      password: 'long enough 1',
      password_confirmation: 'other',
      age: '17',
      born: '2999-01-05',
    };
    const { errors } = (await send('POST /users', { ...wrong, terms: false })).body;
    expect(Object.keys(errors)).toEqual(['email', 'password', 'age', 'born', 'terms']);
    await submit(page, wrong);
    await expect
      .poll(() => errorsOn(page))
      .toEqual(Object.fromEntries(Object.keys(errors).map((field) => [field, errors[field][0]])));
    expect(posts).toBe(0);

    await page.check('[name=terms]');
    await submit(page, {
      email: 'Taken@example.com',
      password_confirmation: wrong.password,
      age: '30',
      born: '',
    });
    await expect.poll(() => errorsOn(page)).toEqual({ email: 'This email is already taken.' });
    expect(posts).toBe(1);

    const email = `${adapter}@example.com`;
    await submit(page, { email });
    const saved = JSON.parse((await page.textContent('output'))!);
    expect(saved).toEqual({ email, password: wrong.password, age: 30, terms: true });
    expect(await errorsOn(page)).toEqual({});
    expect(surprises).toEqual([]);
  });
});
