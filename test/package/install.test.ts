import { hash } from 'node:crypto';
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import vm from 'node:vm';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import {
  checkout,
  createApp,
  gitUrlIn,
  install,
  run,
  scriptsOfInstalling,
  serve,
  tarballIn,
} from './workspace.js';

const folder = mkdtempSync(path.join(tmpdir(), 'nestjs-rulebase-'));
const png = readFileSync(new URL('app/dot.png', import.meta.url));
let tarball: string;

beforeAll(async () => void (tarball = await tarballIn(folder)));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const nest = (version: number, ...names: string[]) => names.map((name) => `@nestjs/${name}@${version}`);
const starter = (version: number) => [
  ...nest(version, 'common', 'core', 'platform-express', 'cli'),
  'reflect-metadata',
  'rxjs',
  '@types/node@20',
  version === 11 ? 'typescript@5' : 'typescript@6.0',
];
const npx = (app: string, ...args: string[]) => run(app, 'npx', '--no', '--', ...args);

async function buildAndServe(app: string, builder = 'tsc') {
  await npx(app, 'nest', 'build', '--builder', builder);
  return serve(app);
}

async function expectToValidate(app: string, builder?: string) {
  const post = await buildAndServe(app, builder);
  const booking = { email: 'guest@example.com', day: '2031-11-19', seats: '2', admin: true };
  expect(await post('/bookings', booking)).toEqual({
    status: 201,
    body: { email: 'guest@example.com', day: '2031-11-19T00:00:00.000Z', seats: 2, year: 2031 },
  });
  expect((await post('/bookings', booking, { 'x-banned': '1' })).status).toBe(403);

  const refused = await post('/bookings', { email: 'guest', day: '2029-01-01', seats: 9 });
  expect([refused.status, Object.keys(refused.body.errors)]).toEqual([422, ['email', 'day', 'seats']]);

  expect((await post('/parties', { guests: [{ name: 'First' }] })).body).toEqual({ instances: true });
  expect(Object.keys((await post('/parties', { guests: [{}] })).body.errors)).toEqual(['guests.0.name']);

  const form = new FormData();
  form.set('photo', new Blob([png]), 'dot.txt');
  expect(await post('/photos', form)).toEqual({ status: 201, body: { mimetype: 'image/png' } });
}

/** With every declaration file checked, so that one which needs a package that users lack is found. */
async function typeCheck(app: string, module: string, resolution: string, ...flags: string[]) {
  await npx(
    app,
    'tsc',
    'types.ts',
    '--noEmit',
    '--declaration',
    '--strict',
    '--target',
    'es2022',
    '--types',
    'node',
    '--module',
    module,
    '--moduleResolution',
    resolution,
    ...flags,
  );
}

describe('the tarball', () => {
  it('is clean under publint', () => npx(checkout, 'publint', 'run', tarball, '--strict'));

  it('is clean under arethetypeswrong', () => npx(checkout, 'attw', tarball));
});

describe('a Nest 12 ES-module app', () => {
  let app: string;
  let scripts: string[];
  const installed = (at: string, file = '') => path.join(at, 'node_modules/nestjs-rulebase', file);

  beforeAll(async () => {
    app = await createApp(path.join(folder, 'nest-12'), { type: 'module' }, starter(12));
    ({ scripts } = await scriptsOfInstalling(app, tarball));
  });

  it('gets the tarball with no install script run', () => expect(scripts).toEqual([]));

  it('has source maps that hold their sources', () => {
    const files = readdirSync(installed(app, 'dist'), { recursive: true, encoding: 'utf8' });
    const maps = files.filter((file) => file.endsWith('.js.map'));
    const sources = maps.flatMap(
      (file) => JSON.parse(readFileSync(installed(app, `dist/${file}`), 'utf8')).sourcesContent,
    );
    expect(maps.map(path.dirname)).toEqual(expect.arrayContaining(['esm', 'cjs']));
    expect(sources).toContain(readFileSync(path.join(checkout, 'lib/base/error-bag.ts'), 'utf8'));
  });

  it('validates with no TypeORM, Swagger, Fastify or other optional peer installed', async () => {
    const { peerDependenciesMeta } = JSON.parse(readFileSync(installed(app, 'package.json'), 'utf8'));
    // The app needs TypeScript for its own build.
    const optional = Object.keys(peerDependenciesMeta).filter((name) => name !== 'typescript');
    expect(optional).toEqual(expect.arrayContaining(['typeorm', '@nestjs/swagger', 'fastify']));
    expect(optional.filter((name) => existsSync(path.join(app, 'node_modules', name)))).toEqual([]);
    await expectToValidate(app);
  });

  it.each([
    ['node16', 'node16'],
    ['esnext', 'bundler'],
  ])('has types with module %s and resolution %s', (module, resolution) =>
    typeCheck(app, module, resolution, '--ignoreConfig'),
  );

  it.each(['import', 'require'])(
    'gets by %s one copy of each export, and nothing before it is needed',
    async (how) => {
      expect(JSON.parse(await run(app, 'node', 'loading.cjs', how))).toEqual({
        atFirst: [],
        afterFrench: [path.join('lazy/locales/fr')],
        // The root entry has its own of these, which also take DTO classes.
        differing: ['merge', 'omit', 'partial', 'pick'],
      });
    },
  );

  it('gets the licences of what the CommonJS build contains', () => {
    const notices = readFileSync(installed(app, 'dist/cjs/THIRD-PARTY-NOTICES.txt'), 'utf8');
    expect(notices).toMatch(/^file-type [\d.]+\n\nMIT License/m);
  });

  it.each([true, false])('bundles /core for a browser (code generation allowed: %s)', async (strings) => {
    const { outputFiles, warnings } = await build({
      entryPoints: [path.join(app, 'browser.mjs')],
      platform: 'browser',
      bundle: true,
      minify: true,
      write: false,
    });
    expect(warnings).toEqual([]);

    const globals = { URL, Blob, File, TextDecoder, TextEncoder, Uint8Array, ArrayBuffer };
    const page = vm.createContext(globals, { codeGeneration: { strings } });
    vm.runInContext(outputFiles[0].text, page);
    const check = async (input: object, locale?: string) => JSON.parse(await page.check(input, locale));

    const valid = {
      email: 'guest@example.com',
      day: '19/11/2131',
      zone: 'Europe/Oslo',
      site: 'https://example.com',
    };
    expect(await check({ ...valid, photo: new File([png], 'dot.png') })).toEqual({});
    const invalid = {
      email: 'guest',
      day: '19/11/2011',
      zone: 'Oslo',
      site: 'x',
      photo: new File(['x'], 'x.png'),
    };
    expect(Object.keys(await check(invalid)).sort()).toEqual(Object.keys(invalid).sort());
    expect((await check(invalid, 'de')).email).not.toEqual((await check(invalid)).email);
  });

  it('validates when compiled with SWC', async () => {
    await install(app, '@swc/cli', '@swc/core');
    await expectToValidate(app, 'swc');
  });

  it('gets the very same files from a git URL, with no script run but our own build', async () => {
    const fromGit = await createApp(path.join(folder, 'from-git'), { type: 'module' }, starter(12));
    const { logs, scripts } = await scriptsOfInstalling(fromGit, await gitUrlIn(folder));
    // More than one log shows that npm's own install inside the clone was seen too.
    expect(logs).toBeGreaterThan(1);
    expect(scripts.filter((script) => script !== 'nestjs-rulebase prepare')).toEqual([]);

    const digestsOf = (at: string) =>
      Object.fromEntries(
        readdirSync(installed(at), { recursive: true, encoding: 'utf8' })
          .filter((file) => path.extname(file) && !file.startsWith('node_modules'))
          .map((file) => [file, hash('sha256', readFileSync(installed(at, file)))]),
      );
    expect(digestsOf(fromGit)).toEqual(digestsOf(app));
    await expectToValidate(fromGit);
  });

  it('validates as CommonJS too', async () => {
    await run(app, 'npm', 'pkg', 'set', 'type=commonjs');
    await expectToValidate(app);
  });
});

describe('a Nest 11 CommonJS app', () => {
  let app: string;

  beforeAll(async () => {
    // As `nest new` writes it.
    const jest = {
      moduleFileExtensions: ['js', 'json', 'ts'],
      rootDir: 'src',
      testRegex: '.*\\.spec\\.ts$',
      transform: { '^.+\\.(t|j)s$': 'ts-jest' },
      testEnvironment: 'node',
    };
    const testing = [...nest(11, 'testing'), 'jest@30', 'ts-jest@29', 'supertest@7'];
    app = await createApp(path.join(folder, 'nest-11'), { jest }, [...starter(11), ...testing, tarball]);
  });

  it('validates', () => expectToValidate(app));

  it('passes its Jest suite', async () => {
    expect(JSON.parse(await npx(app, 'jest', '--json'))).toMatchObject({ success: true, numPassedTests: 4 });
  });

  it.each([
    ['node16', 'node16'],
    ['esnext', 'bundler'],
    ['commonjs', 'node'],
  ])('has types with module %s and resolution %s', (module, resolution) =>
    typeCheck(app, module, resolution),
  );

  it('validates when compiled with SWC', async () => {
    await install(app, '@swc/cli@0.7', '@swc/core');
    await expectToValidate(app, 'swc');
  });

  it('asks TypeORM 0.3', async () => {
    await install(app, ...nest(11, 'typeorm'), 'typeorm@0.3', 'sql.js');
    cpSync(path.join(app, 'with-typeorm.ts'), path.join(app, 'src/app.module.ts'));
    const post = await buildAndServe(app);
    const user = { email: 'guest@example.com' };
    expect(await post('/users', user)).toEqual({ status: 201, body: { ...user, id: 1 } });
    expect(await post('/users', user)).toMatchObject({
      status: 422,
      body: { errors: { email: [expect.any(String)] } },
    });
    expect((await post('/look-ups', { ids: [1, 2, '1abc'] })).body).toEqual(['ids.1', 'ids.2']);
  });
});
