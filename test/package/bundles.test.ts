import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { build, type BuildOptions } from 'esbuild';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import webpack, { type Configuration, type Stats } from 'webpack';
import { createApp, run, serve, tarballIn } from './workspace.js';

const folder = mkdtempSync(path.join(tmpdir(), 'nestjs-rulebase-bundles-'));
const png = readFileSync(new URL('app/dot.png', import.meta.url));
let tarball: string;

beforeAll(async () => void (tarball = await tarballIn(folder)));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

/** What Nest itself asks for and this app lacks. Every bundle of a Nest app leaves them out. */
const ABSENT = ['@nestjs/microservices', '@nestjs/websockets'];

type Bundler = (entry: string, out: string) => Promise<unknown>;

const byEsbuild =
  (options: BuildOptions): Bundler =>
  async (entry, out) => {
    const outfile = path.join(out, 'main.js');
    const settings = { bundle: true, platform: 'node', external: ABSENT, logLevel: 'silent' } as const;
    const { warnings } = await build({ ...settings, entryPoints: [entry], outfile, ...options });
    expect(warnings.filter(({ location }) => location?.file.includes('nestjs-rulebase/'))).toEqual([]);
  };

const byWebpack =
  (options: Configuration): Bundler =>
  async (entry, out) => {
    const stats = await promisify<Configuration, Stats | undefined>(webpack)({
      entry,
      target: 'node',
      mode: 'production',
      optimization: { minimize: false },
      output: { path: out, filename: 'main.js' },
      plugins: [
        new webpack.IgnorePlugin({ checkResource: (id) => ABSENT.some((name) => id.startsWith(name)) }),
      ],
      ...options,
    });
    const { errors, warnings = [] } = stats!.toJson({ all: false, errors: true, warnings: true });
    expect(errors).toEqual([]);
    expect(warnings.filter(({ moduleName }) => moduleName?.includes('nestjs-rulebase/'))).toEqual([]);
  };

// Between them they resolve class-transformer to each of its three builds.
const BUNDLERS: [string, Bundler][] = [
  ['webpack', byWebpack({})],
  ['esbuild', byEsbuild({})],
  ['esbuild, minified, preferring ES2015', byEsbuild({ minify: true, mainFields: ['es2015', 'main'] })],
];

describe.each([
  [10, 'commonjs'],
  [12, 'module'],
])('a bundle of a Nest %i app of type %s', (version, type) => {
  let app: string;

  beforeAll(async () => {
    app = await createApp(path.join(folder, `nest-${version}`), { type }, [
      ...['common', 'core', 'platform-express'].map((name) => `@nestjs/${name}@${version}`),
      ...[
        'reflect-metadata',
        'rxjs',
        'class-transformer',
        'class-validator',
        'typescript@6.0',
        '@types/node@20',
      ],
      tarball,
    ]);
    rmSync(path.join(app, 'src'), { recursive: true });
    cpSync(new URL('bundled', import.meta.url), path.join(app, 'src'), { recursive: true });
    await run(app, 'npx', '--no', '--', 'tsc');
  });

  it.each(BUNDLERS)('validates when made by %s', async (_name, bundle) => {
    // It runs where there is no node_modules to fall back on.
    const alone = mkdtempSync(path.join(folder, 'alone-'));
    await bundle(path.join(app, 'dist/main.js'), path.join(alone, 'dist'));
    const post = await serve(alone);

    const party = {
      guests: [{ name: '  Kim   ', admin: true }],
      starts_at: '19/11/2031',
      zone: 'Europe/Oslo',
    };
    expect((await post('/parties', party)).body).toMatchObject({
      guests: [{ name: 'Kim' }],
      startsAt: expect.any(String),
      typed: true,
    });
    const wrong = { guests: [{}], starts_at: 'soon', zone: 'Oslo' };
    const { errors } = (await post('/parties', wrong)).body;
    expect(Object.keys(errors)).toEqual(['guests.0.name', 'starts_at', 'zone']);
    expect((await post('/parties', wrong, { 'accept-language': 'de' })).body.errors).not.toEqual(errors);

    const member = { email: 'kim@example.com' };
    expect(await post('/members', { ...member, admin: true })).toEqual({ status: 201, body: member });
    expect((await post('/members', { email: 'kim@example.org' })).status).toBe(400);
    expect((await post('/members', { email: '@example.com' })).status).toBe(400);

    const form = new FormData();
    form.set('photo', new Blob([png]), 'dot.txt');
    expect(await post('/photos', form)).toEqual({ status: 201, body: { mimetype: 'image/png' } });
  });
});
