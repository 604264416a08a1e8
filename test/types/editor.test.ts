import { beforeAll, expect, it } from 'vitest';
import { Rule } from '../../lib/core.js';
import { builtInRules } from '../../lib/rules/index.js';
import { openInEditor } from './editor.js';

/** Code with a cursor, and some of what is offered there. */
const OFFERS: [code: string, ...offered: string[]][] = [
  [`rules({ a: '▮' });`, 'required', 'string'],
  [`rules({ a: 'required|▮' });`, 'required|string', 'required|max', 'required|sku'],
  [`rules({ a: 'required|str▮' });`, 'required|string'],
  [`rules({ a: 'max:5|nullable|em▮', b: 'integer' });`, 'max:5|nullable|email'],
  [`rules({ a: 'required|▮|max:5' });`, 'required|string|max:5'],
  [`rules({ a: 'required|str▮|max:5' });`, 'required|string|max:5'],
  [`rules({ a: 'required_with▮' });`, 'required_without'],
  [`rules({ a: ['required', 'str▮', Rule.max(5), (value: unknown) => value] });`, 'string'],
  [`rules({ a: 'required|▮', b: [(value, fail) => value || fail()] });`, 'required|string'],
  [`rules({ a: 'required|str▮', b: Rule.requiredIf((input) => input.a) });`, 'required|string'],
  [`rules({ a: ['required|▮', Rule.max(5)] });`, 'required|string'],
  [`compile({ a: 'required|int▮e' }, { trim: true });`, 'required|integer'],
  [`lite.compile({ a: 'required|da▮' }, { rules: [lite.dates] });`, 'required|date'],
  [`rules({ a: Rule.shape({ b: 'required|▮' }) });`, 'required|string'],
  [`Rule.shape({ b: 'required|str▮' });`, 'required|string'],
  [`Rule.variant('is', { a: { b: 'required|str▮' } });`, 'required|string'],
  [`Rule.each('required|▮');`, 'required|string'],
  [`Rule.each({ b: 'required|▮' });`, 'required|string'],
  [`Rule.when(true, 'required|str▮');`, 'required|string'],
  [`Rule.anyOf(['integer', 'str▮']);`, 'string'],
  [`Rule.message('required|str▮', 'No.');`, 'required|string'],
  [`merge(user, { b: 'required|str▮' });`, 'required|string'],
  [`class A { @Rules('required|▮') a!: string }`, 'required|string'],
  [`class B { @Rules('required|str▮') a!: string }`, 'required|string'],
  [`class C { @Rules(['required', 'str▮']) a!: string }`, 'string'],
  [`class D { @ValidateRequest({ a: 'required|▮' }) store() {} }`, 'required|string'],
  [`class E { @ValidateRequest({ a: 'required|str▮' }) store() {} }`, 'required|string'],
  [`new RulesPipe('required|str▮');`, 'required|string'],
  [`pick(user, '▮');`, 'name', 'address', 'address.city'],
  [`pick(user, 'name', 'ad▮');`, 'address.city'],
  [`pick(user, ['name', '▮']);`, 'address.city'],
  [`omit(user, '▮');`, 'name', 'address.city'],
  [`lite.pick(user, '▮');`, 'name', 'address.city'],
  [`lite.omit(user, 'name', '▮');`, 'address.city'],
  [`pick(User, '▮');`, 'id', 'email'],
  [`omit(User, 'id', 'em▮');`, 'email'],
  [`Rule.unique(User, '▮');`, 'id', 'email'],
  [`Rule.unique(User, 'em▮');`, 'email'],
  [`Rule.exists(User, '▮');`, 'email'],
  [`Rule.unique(User).where('▮', 1);`, 'email'],
  [`Rule.unique(User).ignore(1, '▮');`, 'id'],
  [`Rule.unique(prisma.user, '▮');`, 'id', 'handle'],
];

const CALLS = Object.keys(Rule).map((name) => `Rule.▮${name};`);
const DECIMAL = 'Rule.▮decimal(0, 2);';

let editor: ReturnType<typeof openInEditor>;

beforeAll(() => {
  editor = openInEditor(`
    import { compile, merge, omit, partial, pick, Rule, Rules, rules, RulesPipe, ValidateRequest } from 'nestjs-rulebase';
    import * as lite from 'nestjs-rulebase/lite';
    declare module 'nestjs-rulebase' { interface CustomRules { sku: string } }
    declare class User { id: number; email: string }
    declare const prisma: { user: { fields: { id: 0; handle: 0 }; findMany: 0 } };
    const user = rules({ name: 'string', 'address.city': 'string' });
    ${[...OFFERS.map(([code]) => code), ...CALLS, DECIMAL].map((line) => `\n${line}`).join('')}`);
});

it.each(OFFERS)('completes %s', (code, ...wanted) => {
  const offered = editor.offeredAt(`\n${code}`);
  expect(offered).toEqual(expect.arrayContaining(wanted));
  expect(offered.filter((text) => text.includes(' '))).toEqual([]);
});

it('offers every rule after a pipe', () => {
  const offered = editor.offeredAt(OFFERS[1][0]);
  expect(builtInRules.filter(({ name }) => !offered.includes(`required|${name}`))).toEqual([]);
});

it('documents every builder', () => {
  expect(CALLS.filter((call) => editor.hoverAt(call).docs === '')).toEqual([]);
  expect(CALLS.filter((call) => /params|args_/.test(editor.hoverAt(call).signature))).toEqual([]);
});

it("shows a builder's parameters and its entry's summary", () => {
  const { signature, docs } = editor.hoverAt(DECIMAL);
  expect(signature).toMatch(/\(minPlaces: number.*, maxPlaces\?: number/);
  expect(docs.replaceAll('\n', ' ')).toBe(builtInRules.find(({ name }) => name === 'decimal')!.doc!.summary);
});
