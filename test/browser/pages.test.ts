import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { openShop, signUp, type Shop } from '../sample-app/shop.js';
import { launchChromium } from './chromium.js';

const SCRIPT = `"></textarea><script>alert(1)</script><img src=x onerror=alert(2)>`;

let shop: Shop;
let browser: Browser;

/** Dialogs, uncaught errors, and requests for anything but the shop. */
const surprises: string[] = [];

beforeAll(async () => {
  shop = await openShop();
  browser = await launchChromium();
});

afterEach(() => expect(surprises.splice(0)).toEqual([]));

afterAll(() => Promise.all([browser?.close(), shop?.close()]));

async function visit(route: string, javaScriptEnabled = true) {
  const page = await browser.newPage({
    javaScriptEnabled,
    viewport: { width: 1040, height: 620 },
    locale: 'en-GB',
  });
  page.on('dialog', (dialog) => void (surprises.push(`dialog ${dialog.message()}`), dialog.dismiss()));
  page.on('pageerror', (error) => surprises.push(error.message));
  await page.route(
    (url) => url.origin !== shop.url,
    (request) => (surprises.push(request.request().url()), request.abort()),
  );
  await page.goto(shop.url + route);
  return page;
}

async function fill(page: Page, fields: Record<string, string>) {
  for (const [id, value] of Object.entries(fields)) await page.fill(`#${id}`, value);
}

const textOf = (page: Page, selector: string) => expect.poll(() => page.textContent(selector));

describe('the sign-up page', () => {
  it('says that an email is taken as it is typed, and judges only the fields that were touched', async () => {
    const page = await visit('/');
    await page.fill('#name', 'Kim');
    await page.locator('#email').pressSequentially('admin@example.com', { delay: 10 });
    await textOf(page, '#email-error').toMatch(/already (been )?taken/);
    expect(await page.textContent('#password-error')).toBe('');
    // SCREENSHOT=docs/images/sign-up.png renews the picture in the README.
    if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });

    await page.fill('#email', 'free@example.com');
    await textOf(page, '#email-error').toBe('');
    expect(await page.getAttribute('#email', 'aria-invalid')).toBe('false');
  });

  it('makes no account until the form is sent', async () => {
    const page = await visit('/');
    await fill(page, { ...signUp('unsent@example.com'), password_confirmation: 'another' });
    await textOf(page, '#password-error').not.toBe('');
    const tried = page.waitForResponse((response) => response.status() === 204);
    await page.fill('#password_confirmation', 'correct horse');
    await tried;
    await textOf(page, '#password-error').toBe('');
    expect((await shop.send('POST /users', signUp('unsent@example.com'))).status).toBe(201);

    await page.click('button');
    await textOf(page, '#email-error').toMatch(/already (been )?taken/);
  });

  it('signs up, and shows a script as text', async () => {
    const page = await visit('/');
    await fill(page, { ...signUp('script@example.com'), name: SCRIPT });
    await page.click('button');
    await textOf(page, '#status').toContain(`Welcome, ${SCRIPT}.`);
    expect(await page.locator('main img').count()).toBe(0);
  });
});

describe('the review form', () => {
  const send = (page: Page) => Promise.all([page.waitForEvent('load'), page.click('button')]);

  it('needs no JavaScript, and keeps what was typed', async () => {
    const page = await visit('/reviews', false);
    await fill(page, { author: 'Kim', rating: '6', comment: 'Smoky and strong.' });
    await page.selectOption('#productId', { label: 'Smoked black tea' });
    await send(page);
    expect(await page.locator('.error:not(:empty)').allTextContents()).toEqual([
      expect.stringContaining('1 and 5'),
    ]);
    expect(await page.inputValue('#author')).toBe('Kim');

    await page.fill('#rating', '4');
    await send(page);
    expect(await page.textContent('article h2')).toBe('Smoked black tea ★★★★☆');
    expect(await page.inputValue('#author')).toBe('');
  });

  it('keeps a script as text, in the form and on the page', async () => {
    const page = await visit('/reviews');
    await fill(page, { author: SCRIPT, rating: SCRIPT, comment: SCRIPT });
    await page.selectOption('#productId', '1');
    await send(page);
    for (const id of ['author', 'rating', 'comment']) expect(await page.inputValue(`#${id}`)).toBe(SCRIPT);

    await page.fill('#rating', '1');
    await send(page);
    expect(await page.textContent('article .comment')).toBe(SCRIPT);
    expect(await page.locator('main script, main img').count()).toBe(0);
  });
});

it('draws the rules in Swagger UI', async () => {
  const page = await visit('/docs');
  await page.click('#operations-Products-ProductsController_list button');
  await textOf(page, '[data-param-name="sort"]').toContain('name, price');
});
