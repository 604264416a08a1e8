import { Controller, Post, UseInterceptors } from '@nestjs/common';
import { AnyFilesInterceptor } from '@nestjs/platform-express';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { Responds, Rule, rules, Validated, ValidateRequest } from '../../lib/index.js';
import { start, type TestApp } from '../e2e/app.js';
import { launchChromium } from './chromium.js';

enum Vessel {
  Cup = 1,
  Pot = 2,
}

const fields = {
  colours: ['required|array', Rule.each('string'), Rule.doc({ example: ['red', 'blue'] })],
  lone: ['required|array', Rule.each('string'), Rule.doc({ example: ['green, light'] })],
  ids: ['required|split|array', Rule.each('integer'), Rule.doc({ example: [4, 9] })],
  place: ['required', Rule.shape({ city: ['required|string', Rule.doc({ example: 'Faro' })] })],
  meta: ['required|parse_json', Rule.shape({ 'size.width': ['required|integer', Rule.doc({ example: 3 })] })],
  lines: [
    'required|parse_json|array',
    Rule.each({ qty: 'required|integer' }),
    Rule.doc({ example: [{ qty: 1 }, { qty: 2 }] }),
  ],
  vessel: ['required', Rule.enum(Vessel).named('Vessel')],
};

@Controller('scans')
class Scans {
  @Post()
  @UseInterceptors(AnyFilesInterceptor())
  @ValidateRequest({ scan: 'required|file', ...fields })
  @Responds(rules({ ...fields, 'scan.size': 'integer' }, { name: 'Scan' }))
  store(@Validated() data) {
    return data;
  }
}

let server: TestApp;
let browser: Browser;

beforeAll(async () => {
  const document = (app) => SwaggerModule.createDocument(app, new DocumentBuilder().build());
  const swaggerOptions = {
    validatorUrl: null,
    tryItOutEnabled: true,
    docExpansion: 'full',
  };
  server = await start('express', {
    controllers: [Scans],
    before: (app) => SwaggerModule.setup('docs', app, document(app), { swaggerOptions }),
  });
  browser = await launchChromium();
});

afterAll(() => browser?.close());

it('sends the lists and objects of a form beside a file, as its rules take them', async () => {
  const page = await browser.newPage();
  await page.route(
    (url) => url.origin !== server.url,
    (request) => request.abort(),
  );
  await page.goto(`${server.url}/docs`);
  const field = (name: string) => page.locator(`tr[data-property-name="${name}"]`);
  await field('scan')
    .locator('input[type=file]')
    .setInputFiles({ name: 'scan.txt', mimeType: 'text/plain', buffer: Buffer.from('hello') });
  await field('vessel').locator('select').selectOption('2');
  const [response] = await Promise.all([
    page.waitForResponse('**/scans'),
    page.locator('button.execute').click(),
  ]);
  expect([response.status(), await response.json()]).toEqual([
    201,
    {
      scan: { size: 5 },
      colours: ['red', 'blue'],
      lone: ['green, light'],
      ids: [4, 9],
      place: { city: 'Faro' },
      meta: { size: { width: 3 } },
      lines: [{ qty: 1 }, { qty: 2 }],
      vessel: 2,
    },
  ]);
});
