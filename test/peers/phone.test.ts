import Module from 'node:module';
import { afterEach, expect, it, vi } from 'vitest';
import { compile } from '../../lib/core.js';

afterEach(() => vi.restoreAllMocks());

it('says to install libphonenumber-js, only where countries are named', () => {
  const loader = Module as unknown as { _resolveFilename(name: string, ...rest: unknown[]): string };
  const resolve = loader._resolveFilename;
  vi.spyOn(loader, '_resolveFilename').mockImplementation((name, ...rest) =>
    resolve.call(loader, name.replace('libphonenumber-js', './not-installed'), ...rest),
  );
  expect(compile({ tel: 'phone' }).validateSync({ tel: '+12025550123' }).valid).toBe(true);
  expect(() => compile({ tel: 'phone:NZ' })).toThrow(/"tel".*npm install libphonenumber-js/);
});
