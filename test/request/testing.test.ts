import { expect, it } from 'vitest';
import { defineRule } from '../../lib/core.js';
import type { RequestContext } from '../../lib/index.js';
import { testRequest, testRule } from '../../lib/testing.js';

const divisible = defineRule({
  name: 'divisible',
  passes: (value, [by]) => Number(value) % Number(by) === 0,
  message: ':attribute leaves a remainder.',
});

class UpdatePost {
  constructor(private readonly owner: string) {}

  authorize({ user }: RequestContext) {
    return user === this.owner;
  }

  rules({ params }: RequestContext) {
    return { title: `required|not_in:${params.id}` };
  }
}

it('tries one rule', async () => {
  expect(await testRule('integer', '4')).toEqual({ valid: true, data: 4 });
  expect((await testRule('same:other', 'a', { data: { other: 'b' } })).errors?.has('value')).toBe(true);
  expect((await testRule('divisible:2', 4, { rules: [divisible] })).valid).toBe(true);
  const { errors } = await testRule(divisible, 4, { params: ['3'], field: 'count' });
  expect(errors?.toJSON()).toEqual({ count: ['count leaves a remainder.'] });
});

it('tries one request class', async () => {
  const request = new UpdatePost('owner');
  const options = { user: 'owner', params: { id: '1' } };
  const passed = await testRequest(request, { title: 'a', x: 1 }, options);
  expect(passed).toEqual({ authorized: true, valid: true, data: { title: 'a' } });
  expect((await testRequest(request, { title: '1' }, options)).errors?.has('title')).toBe(true);
  expect(await testRequest(request, { title: 'a' })).toMatchObject({ authorized: false, valid: false });
});

it('asks for an instance of a class that has dependencies', async () => {
  await expect(testRequest(UpdatePost)).rejects.toThrow(/Pass an instance/);
});
