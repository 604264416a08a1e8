import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  isCommonEmail,
  isEverydayEmail,
  isReachableEmail,
} from '../../../lib/rules/network/email-everyday.js';
import { isFilterEmail, isUnicodeFilterEmail } from '../../../lib/rules/network/email-filter.js';
import { isRfcEmail, isStrictEmail } from '../../../lib/rules/network/email-rfc.js';
import { compile } from '../../../lib/validator/compile.js';
import { accepts } from '../accepts.js';
import { seeded } from '../../seed.js';

describe('email', () => {
  const STYLES = ['email', 'email:rfc', 'email:strict', 'email:filter', 'email:filter_unicode'];

  // One mark for each of STYLES.
  it.each([
    ['sales@example.com', '+++++'],
    ["o'clock+tag@mail.example.co.uk", '+++++'],
    ['sales@xn--bcher-kva.example', '+++++'],
    ['café@example.com', '+++-+'],
    ['sales@bücher.example', '+++--'],
    ['例子@例子.公司', '+++--'],
    ['sales@example', '-+---'],
    ['sales@localhost', '-+---'],
    ['sales@example.c', '-++++'],
    ['sales@192.0.2.1', '-++--'],
    ['sales@[192.0.2.1]', '-+-++'],
    ['sales@[IPv6:2001:db8::1]', '-+-++'],
    ['"<b>"@example.com', '-+-++'],
    ['"two words"@example.com', '-+---'],
    ['sales(desk)@example.com', '-+---'],
    ['sales\u00a0@example.com', '-++--'],
    [`${'a'.repeat(65)}@example.com`, '-+---'],
    [`sales@${'a'.repeat(64)}.com`, '-----'],
    ['sales(desk@example.com', '-----'],
    ['sales@example.com(desk)', '-----'],
    ['sa..les@example.com', '-----'],
    ['sales@example-.com', '-----'],
    ['sales@exam_ple.com', '-----'],
    ['sales\u200b@example.com', '-----'],
    ['sales\ud800@example.com', '-----'],
    ['sales@example.com\n', '-----'],
    ['Sales <sales@example.com>', '-----'],
  ])('judges %j', (address, marks) => {
    expect(STYLES.map((style) => (accepts(style, address) ? '+' : '-')).join('')).toBe(marks);
  });

  it.each([
    '“noor@example.com”',
    '‘noor@example.com',
    'o’clock@example.com',
    'noor@example.com。',
    'noor@example.com…',
    'noor@example.com¹',
    'noor@example.com·',
    'noor@my–shop.com',
    'noor@mail。example.com',
    'noor@ｅxample.com',
    'noor，kim@example.com',
    '・noor@example.com',
    '«noor@example.com',
    'no\u3164or@example.com',
    'noor@example.com\ufe0f',
  ])('refuses what came with a paste: %j', (address) => {
    expect(accepts('email', address)).toBe(false);
  });

  it.each([
    'gal·la@col·legi.cat',
    'アン・リー@例え.jp',
    'संपर्क@डाटामेल.भारत',
    '𠮷田@example.jp',
    'علي١@مثال.مصر',
    'a@b.xn--p1ai',
  ])('takes the spelling of any script: %j', (address) => {
    expect(accepts('email', address)).toBe(true);
  });

  it('needs every style that is named', () => {
    expect(accepts('email:rfc,filter', 'sales@[192.0.2.1]')).toBe(true);
    expect(accepts('email:rfc,filter', 'sales@example')).toBe(false);
  });

  it('refuses mixed scripts under spoof', () => {
    expect(accepts('email:rfc,spoof', 'admin@ex\u0430mple.com')).toBe(false);
    expect(accepts('email:rfc,spoof', 'пример@пример.рф')).toBe(true);
    expect(accepts('email:rfc,spoof', 'テスト例@example.com')).toBe(true);
    expect(accepts('email:spoof', 'admin')).toBe(false);
  });

  it('refuses a style that does not exist', () => {
    expect(() => compile({ value: 'email:smtp' as string })).toThrow(/smtp/);
  });

  it('has a fast path that agrees with every full check', () => {
    const word = (...units: string[]) =>
      fc.string({ unit: fc.constantFrom(...units), minLength: 1, maxLength: 9 });
    const address = fc
      .tuple(word(...'abZ09_+-.'), word(...'abcXY01-.'), word(...'comXN', 'xn--', '1'))
      .map(([local, host, top]) => `${local}@${host}.${top}`);
    let common = 0;
    fc.assert(
      fc.property(address, (text) => {
        expect(isEverydayEmail(text)).toBe(isReachableEmail(text));
        if (!isCommonEmail(text)) return;
        common++;
        for (const check of [isRfcEmail, isStrictEmail, isFilterEmail, isUnicodeFilterEmail]) {
          expect(check(text)).toBe(true);
        }
      }),
      { seed: seeded(1), numRuns: 3000 },
    );
    expect(common).toBeGreaterThan(200);
  });
});
