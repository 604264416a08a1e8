import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { builtInRules } from '../../lib/rules/index.js';
import { seeded } from '../seed.js';
import { services } from '../validator/helpers.js';
import { checkout } from './workspace.js';

let app: string;

beforeAll(() => {
  app = mkdtempSync(path.join(tmpdir(), 'lite-'));
  const installed = path.join(app, 'node_modules/nestjs-rulebase');
  mkdirSync(installed, { recursive: true });
  for (const file of ['package.json', 'dist'])
    cpSync(path.join(checkout, file), path.join(installed, file), { recursive: true });
  symlinkSync(path.join(checkout, 'node_modules'), path.join(installed, 'node_modules'), 'junction');
});

afterAll(() => rmSync(app, { recursive: true, force: true }));

/** What a browser downloads for a module, in kB, and the packages that are in it. */
async function bundled(contents: string) {
  const { outputFiles, warnings, metafile } = await build({
    stdin: { contents, resolveDir: app },
    bundle: true,
    minify: true,
    format: 'esm',
    metafile: true,
    write: false,
  });
  expect(warnings).toEqual([]);
  const used = Object.entries(Object.values(metafile.outputs)[0].inputs).filter(
    ([, input]) => input.bytesInOutput > 0,
  );
  const packages = new Set(used.flatMap(([file]) => /.*node_modules\/([^/]+)/.exec(file)?.[1] ?? []));
  return { size: gzipSync(outputFiles[0].contents).length / 1000, packages: [...packages] };
}

const SIGN_UP = `rules({
  name: 'required|string|max:100',
  email: 'required|email',
  password: 'required|string|min:10|regex:/[0-9]/|confirmed',
  age: 'integer|min:18',
  plan: 'required|in:free,paid',
  terms: 'accepted',
})`;

const WITH_BUILDERS = `rules({
  name: 'required|string|max:100',
  email: 'required|email',
  password: ['required|confirmed', Rule.password(10).numbers()],
  plan: ['required', Rule.in(['free', 'paid'])],
  address: Rule.shape({ city: 'required|string' }),
  terms: 'accepted',
})`;

it.each([
  ['a sign-up form', 40, 'lite', 'compile, rules', `compile(${SIGN_UP})`],
  ['a form with builders', 40, 'lite', 'compile, Rule, rules', `compile(${WITH_BUILDERS})`],
  ['a rule set', 1, 'lite', 'rules', SIGN_UP],
  ['a rule set', 1, 'core', 'rules', SIGN_UP],
  ['a rule set that is reused', 5, 'lite', 'omit, partial, rules', `partial(omit(${SIGN_UP}, 'terms'))`],
  ['a rule set with builders', 5, 'lite', 'Rule, rules', WITH_BUILDERS],
  ['a rule set with builders', 6, 'core', 'Rule, rules', WITH_BUILDERS],
])('keeps %s under %d kB gzipped from %s', async (what, limit, entry, names, code) => {
  const { size, packages } = await bundled(
    `import { ${names} } from 'nestjs-rulebase/${entry}'; export default ${code};`,
  );
  console.info(`${what}, from ${entry}: ${size.toFixed(1)} kB`);
  expect(packages).toEqual(['nestjs-rulebase']);
  expect(size).toBeLessThan(limit);
});

it.each([
  ['extras', []],
  ['database', []],
  ['dates', ['luxon']],
  ['formats', ['validator']],
  ['files', ['file-type']],
])("adds only %s's own packages", async (family, own) => {
  const { size, packages } = await bundled(`export { compile, ${family} } from 'nestjs-rulebase/lite';`);
  console.info(`compile and ${family}: ${size.toFixed(1)} kB`);
  expect(packages.filter((name) => ['luxon', 'validator', 'file-type'].includes(name))).toEqual(own);
});

const builtEntries = () =>
  Promise.all(
    ['lite', 'core'].map((name) => import(pathToFileURL(path.join(checkout, `dist/esm/${name}.js`)).href)),
  );

// The build takes properties and short cuts out of the engine, so the built entry is what must agree with `core`.
it("gives core's verdicts, output and messages for every rule", async () => {
  const [lite, core] = await builtEntries();
  const families = [lite.dates, lite.formats, lite.files, lite.database];
  const examples = builtInRules
    .flatMap(({ doc }) => [doc!.passes, doc!.fails])
    .filter((value) => !(value instanceof Blob));
  const values = fc.oneof(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom(...examples));
  const now = () => new Date('2026-01-05T12:00:00Z');

  for (const { doc } of builtInRules) {
    const schemas = [
      lite.compile({ value: doc!.example }, { ...services, now, rules: families }),
      core.compile({ value: doc!.example }, { ...services, now }),
    ];
    const fields = Object.fromEntries(['value', ...Object.keys(doc!.with ?? {})].map((key) => [key, values]));
    const inputs = [
      ...[doc!.passes, doc!.fails].map((value) => ({ ...doc!.with, value })),
      ...fc.sample(fc.record(fields, { requiredKeys: [] }), { seed: seeded(24), numRuns: 60 }),
    ];
    for (const input of inputs) {
      const [ours, theirs] = await Promise.all(
        schemas.map(async (schema) => {
          const { data, errors } = await schema.validate(input, { user: {} });
          return { example: doc!.example, data, issues: errors?.issues };
        }),
      );
      expect(ours).toEqual(theirs);
    }
  }
});

it("gives core's results where core takes a short cut", async () => {
  const entries = await builtEntries();
  const schemas = entries.map(({ compile, partial, Rule, rules }) => {
    const option = (kind: string) => ({
      kind: `required|in:${kind}`,
      size: 'required|numeric|between:1,20.5',
    });
    const tree = rules({ a: Rule.anyOf([option('a'), option('b'), 'email']), b: Rule.shape(() => tree) });
    return [
      tree,
      partial(tree),
      { a: 'array|distinct', 'a.*': 'numeric|gt:0', b: 'different:a.0' },
      { 'a.*': ['distinct:strict', Rule.when((input) => input.b, 'integer', 'decimal:0,1')] },
    ].map((set) => compile(set));
  });
  const leaf = fc.constantFrom<unknown>(
    1,
    2,
    '2',
    '2.0',
    '20.50',
    '021',
    '-0',
    0,
    'a',
    'b',
    'a@b.pt',
    'a@b',
    '',
    null,
  );
  const list = fc.array(fc.oneof(fc.integer({ min: 1, max: 2000 }), fc.nat(2000).map(String)), {
    maxLength: 60,
    size: 'max',
  });
  const a = fc.oneof(
    leaf,
    list,
    fc.array(leaf),
    fc.record({ kind: fc.constantFrom('a', 'b', 'c'), size: leaf }, { requiredKeys: [] }),
  );
  const inputs = fc.record({ a, b: fc.oneof(leaf, fc.record({ a })) }, { requiredKeys: [] });

  const verdicts = new Set<string>();
  for (const input of fc.sample(inputs, { seed: seeded(25), numRuns: 600 })) {
    const [ours, theirs] = schemas.map((all) =>
      all
        .map((schema) => schema.validateSync(input))
        .map(({ data, errors }) => ({ data, issues: errors?.issues })),
    );
    expect(ours).toEqual(theirs);
    ours.forEach(({ issues }, index) => verdicts.add(`${index} ${issues === undefined}`));
  }
  expect(verdicts.size).toBe(2 * schemas[0].length);
});

it('refuses the options that only core has', async () => {
  const [{ compile }] = await builtEntries();
  const schema = compile({ a: 'array' });
  expect(() => schema.validateSync({ a: 'x' }, { form: true })).toThrow('needs nestjs-rulebase/core');
  expect(() => schema.validateSync({}, { stored: {} })).toThrow('needs nestjs-rulebase/core');
});
