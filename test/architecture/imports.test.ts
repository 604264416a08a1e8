import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';

/** A folder imports only from those before it. The entry files come last. */
const LAYERS = [
  'lazy',
  'base',
  'host',
  'definition',
  'syntax',
  'rules',
  'plan',
  'runtime',
  'compiler',
  'messages',
  'json-schema',
  'infer',
  'builders',
  'validator',
  'database',
  'dto',
  'interop',
  'request',
  'response',
  'nest',
  'middleware',
  'testing',
  'migrate',
  'entry',
];

const NEST_LAYER = /^(host\/)?nest\//;

const lib = new URL('../../lib/', import.meta.url);
const files = readdirSync(lib, { recursive: true, encoding: 'utf8' })
  .filter((file) => /\.(ts|cjs)$/.test(file))
  .map((file) => file.replaceAll(path.sep, '/'));

const sourceOf = (file: string) => readFileSync(new URL(file, lib), 'utf8');
const layerOf = (file: string) => (file.includes('/') ? file.split('/')[0] : 'entry');
const rankOf = (file: string) => LAYERS.indexOf(layerOf(file));

/** Every import, whether of values or types, static or not. `target` is a file of lib/, or else a package. */
const imports = files.flatMap((file) =>
  ts.preProcessFile(sourceOf(file), true, true).importedFiles.map(({ fileName }) => {
    const local = fileName.startsWith('.');
    const target = local
      ? path.posix.join(path.posix.dirname(file), fileName).replace(/\.js$/, '.ts')
      : fileName;
    return { file, target, local };
  }),
);

const targetsOf = (from: string) => imports.filter(({ file }) => file === from).map(({ target }) => target);

function reachableFrom(file: string) {
  const found = new Set(targetsOf(file));
  for (const next of found) for (const target of targetsOf(next)) found.add(target);
  return [...found];
}

const importersOf = (pattern: RegExp) => [
  ...new Set(
    imports.filter(({ target, local }) => !local && pattern.test(target)).map(({ file }) => layerOf(file)),
  ),
];

it('gives every folder a place in the order', () => {
  expect([...new Set(files.map(layerOf))].sort()).toEqual(LAYERS.toSorted());
});

it('imports one way', () => {
  expect(imports.filter(({ file, target, local }) => local && rankOf(target) > rankOf(file))).toEqual([]);
});

/** Each import as a step between two members of the nearest folder that holds both ends. A subfolder is one member. */
const steps = imports.flatMap(({ file, target, local }) => {
  const [from, to] = [file.split('/'), target.split('/')];
  const depth = from.findIndex((name, index) => name !== to[index]) + 1;
  return local
    ? [{ from: from.slice(0, depth).join('/'), to: to.slice(0, depth).join('/'), file, target }]
    : [];
});

it('imports one way between subfolders too', () => {
  const pairs = [...new Map(steps.map((step) => [`${step.from} ${step.to}`, step])).values()];
  const leadsTo = (start: string, end: string) => {
    const found = new Set([start]);
    for (const each of found) for (const { from, to } of pairs) if (from === each) found.add(to);
    return found.has(end);
  };
  const circular = pairs.filter(({ from, to }) => leadsTo(to, from));
  expect(circular.map(({ file, target }) => `${file} -> ${target}`)).toEqual([]);
});

it('exports no two types or classes of one name', () => {
  const homes = new Map<string, string[]>();
  for (const file of files) {
    const names = sourceOf(file).match(/(?<=^export (?:abstract class|class|interface|type) )\w+/gm);
    for (const name of new Set(names)) homes.set(name, [...(homes.get(name) ?? []), file]);
  }
  // Each entry declares this one, so that an app can add to it through any of them.
  homes.delete('CustomRules');
  expect([...homes].filter(([, each]) => each.length > 1)).toEqual([]);
});

it.each(files.filter((file) => layerOf(file) === 'host'))(
  'says why %s is needed, and what tests it',
  (file) => {
    const [, test = 'no test'] = /^\/\/ Test: (\S+\.ts)/m.exec(sourceOf(file)) ?? [];
    expect([sourceOf(file).includes('Why: '), existsSync(new URL(`../${test}`, lib))]).toEqual([true, true]);
  },
);

it('has no import cycle', () => {
  expect(files.filter((file) => reachableFrom(file).includes(file))).toEqual([]);
});

it('imports Nest only in nest/ and host/nest/, and in the loaders of its optional packages', () => {
  const outside = imports.filter(({ file, local }) => !local && !NEST_LAYER.test(file));
  expect(outside.filter(({ target }) => /^(@nestjs\/(common|core)|rxjs)/.test(target))).toEqual([]);
  expect(outside.filter(({ file, target }) => /^@nestjs\//.test(target) && layerOf(file) !== 'lazy')).toEqual(
    [],
  );
  expect(
    imports.filter(
      ({ file, target }) =>
        NEST_LAYER.test(target) && rankOf(file) < LAYERS.indexOf('nest') && !NEST_LAYER.test(file),
    ),
  ).toEqual([]);
});

it.each([
  ['typeorm', /^typeorm/],
  ['prisma', /^@?prisma/],
  ['drizzle', /^drizzle-orm/],
  ['mikro-orm', /^@mikro-orm/],
  ['sequelize', /^sequelize/],
  ['mongoose', /^mongo(ose|db)/],
])('imports %s only in its own adapter', (orm, pattern) => {
  const importers = imports.filter(({ target, local }) => !local && pattern.test(target));
  expect(importers.filter(({ file }) => !file.startsWith(`database/${orm}/`))).toEqual([]);
});

it('keeps Node and the server side out of the core entry', () => {
  const serverSide = /^(@nestjs|host|database|dto|interop|request|nest)\//;
  const reached = reachableFrom('core.ts');
  expect(reached.filter((target) => serverSide.test(target))).toEqual([]);
  // Node's types may be named, since they leave nothing in a bundle.
  const loadsNode = /^import (?!type )[^;]*'node:|(?<!typeof )\b(import|require)\('node:[^)]*\)(?!\.[A-Z])/m;
  expect(files.filter((file) => reached.includes(file) && loadsNode.test(sourceOf(file)))).toEqual([]);
});

it.each(['middleware.ts', 'typeorm.ts', 'prisma.ts', 'drizzle.ts', 'mikro-orm.ts', 'sequelize.ts', 'sql.ts'])(
  'keeps Nest out of %s',
  (entry) => {
    expect(files).toContain(entry);
    expect(reachableFrom(entry).filter((target) => NEST_LAYER.test(target))).toEqual([]);
  },
);

it('loads the TypeScript compiler only for the command', () => {
  expect(importersOf(/^typescript$/)).toEqual(['migrate']);
  const entries = files.filter((file) => layerOf(file) === 'entry');
  expect(entries.filter((entry) => reachableFrom(entry).includes('typescript'))).toEqual(['cli.ts']);
});
