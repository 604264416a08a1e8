import { setImmediate } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import type { Resolver } from '../../../lib/definition/services.js';
import { resolverOver } from '../../../lib/rules/network/system-resolver.js';
import { compile } from '../../../lib/validator/compile.js';

async function refused(rules: string, values: unknown[], resolver: Resolver) {
  const result = await compile({ '*': rules }, { resolver }).validate(values);
  return result.errors?.issues.map(({ path }) => values[Number(path)]) ?? [];
}

const manyUrls = Array.from({ length: 50 }, (_, index) => `https://h${index}.example.com`);

describe('active_url', () => {
  it('asks once for each host, as DNS spells it', async () => {
    const resolver = vi.fn<Resolver>((host) => host !== 'gone.example.com');
    const urls = [
      'https://example.com/a',
      'ftp://u:p@EXAMPLE.com.:21',
      'http://bücher.example',
      'http://gone.example.com',
    ];
    expect(await refused('active_url', urls, resolver)).toEqual(['http://gone.example.com']);
    expect(resolver.mock.calls).toEqual([
      ['example.com', 'address'],
      ['xn--bcher-kva.example', 'address'],
      ['gone.example.com', 'address'],
    ]);
  });

  it('does not ask about what is no host name', async () => {
    const resolver = vi.fn<Resolver>(() => true);
    const values = [
      'example.com',
      'http://',
      'http://192.0.2.1',
      'http://[2001:db8::1]',
      'http://a b.example',
      'http://a..example',
      'http://a.example\\@b.example',
      `http://${'é'.repeat(2 ** 20)}`,
      5,
    ];
    expect(await refused('active_url', values, resolver)).toHaveLength(values.length);
    expect(resolver).not.toHaveBeenCalled();
  });

  it('keeps at most eight questions open', async () => {
    let open = 0;
    let most = 0;
    const resolver = vi.fn<Resolver>(async () => {
      most = Math.max(most, ++open);
      await setImmediate();
      return open-- > 0;
    });
    expect(await refused('active_url', manyUrls, resolver)).toEqual([]);
    expect([most, resolver.mock.calls.length]).toEqual([8, 50]);
  });

  it('throws in an outage, stops asking, and recovers for the next validation', async () => {
    const resolver = vi.fn<Resolver>().mockRejectedValue(new Error('timed out'));
    const schema = compile({ '*': 'active_url' }, { resolver });
    await expect(schema.validate(manyUrls)).rejects.toThrow('timed out');
    await setImmediate();
    expect(resolver).toHaveBeenCalledTimes(8);
    resolver.mockResolvedValue(true);
    expect((await schema.validate(manyUrls)).valid).toBe(true);
  });
});

describe('email:dns', () => {
  it('asks whether a public domain takes mail', async () => {
    const resolver = vi.fn<Resolver>((host) => host === 'example.com');
    const bad = ['a@example.org', 'a@localhost', 'a@shop.test', 'a b@example.net'];
    expect(await refused('email:dns', ['a@example.com', 'b@Example.com', ...bad], resolver)).toEqual(bad);
    expect(resolver.mock.calls).toEqual([
      ['example.com', 'mail'],
      ['example.org', 'mail'],
    ]);
  });

  it('takes the resolver of a single call', async () => {
    const schema = compile({ value: 'email:rfc,dns' }, { resolver: () => false });
    expect((await schema.validate({ value: 'a@example.com' }, { resolver: () => true })).valid).toBe(true);
  });
});

describe('the answers of name servers', () => {
  type Answer<T> = T[] | string;
  const give =
    <T>(answer: Answer<T>) =>
    async () => {
      if (typeof answer === 'string') throw Object.assign(new Error(answer), { code: answer });
      return answer;
    };
  const over = (mx: Answer<{ exchange: string }>, v4: Answer<string>, v6: Answer<string>) =>
    resolverOver({ resolveMx: give(mx), resolve4: give(v4), resolve6: give(v6) });

  it('finds either kind of address', async () => {
    expect(await over([], 'ENODATA', ['2001:db8::1'])('example.com', 'address')).toBe(true);
    expect(await over([], 'ENOTFOUND', 'ENOTFOUND')('example.com', 'address')).toBe(false);
  });

  it('takes an address in place of an exchange, unless the domain declines mail', async () => {
    expect(await over([{ exchange: 'mx.example.com' }], [], [])('example.com', 'mail')).toBe(true);
    expect(await over('ENODATA', ['192.0.2.1'], [])('example.com', 'mail')).toBe(true);
    expect(await over([{ exchange: '' }], ['192.0.2.1'], [])('example.com', 'mail')).toBe(false);
  });

  it.each(['ETIMEOUT', 'ECONNREFUSED', 'ESERVFAIL'])('does not turn %s into a verdict', async (code) => {
    await expect(over(code, code, code)('example.com', 'address')).rejects.toThrow(code);
    expect(await over(code, code, code)('example.invalid', 'address')).toBe(false);
  });
});
