// Writes dist/: an ES-module and a CommonJS bundle of each entry in package.json, and declarations for both.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { trimForBrowsers } from './build-lite.mjs';
import { licenceNotices } from './build-notices.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.values(manifest.exports)
  .filter((target) => target.import)
  .map((target) => `lib/${path.basename(target.import.default, '.js')}.ts`);
const commands = Object.values(manifest.bin).map((file) => `lib/${path.basename(file, '.js')}.ts`);
const declared = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });

const LIB = path.resolve('lib') + path.sep;
const LITE = 'lib/lite.ts';
/** All that a file of rule sets needs. None of it imports the engine. */
const builders = ['rules', 'partial', 'select', 'merge'].map((name) => `lib/builders/${name}.ts`);
const families = ['dates', 'extras', 'formats', 'files', 'database'].map(
  (name) => `lib/rules/families/${name}.ts`,
);

/** Leaves the lazy loaders as they are: a bundler would hoist or wrap their `require` calls. */
const keepLazy = {
  name: 'keep-lazy',
  resolveId: {
    filter: { id: /\/(lazy|locales)\/[^/]+\.cjs$/ },
    handler: (id) => ({ id: `../lazy/${id.match(/(locales\/)?[^/]+$/)[0]}`, external: 'absolute' }),
  },
};

/** Refuses a package that users would not have installed. */
const declaredOnly = (inlined) => ({
  name: 'declared-only',
  resolveId(id, importer) {
    if (!importer || importer.includes('node_modules') || id.startsWith('.') || id.startsWith('\0'))
      return null;
    const name = id.match(/^(@[^/]+\/)?[^/]+/)[0];
    if (inlined.includes(name)) return null;
    if (id.startsWith('node:') || declared.includes(name)) return { id, external: true };
    this.error(`${importer} imports ${id}, which is neither a dependency nor a peer in package.json.`);
  },
});

/** The build drops a module whose exports nobody uses, so an import for its effect alone would do nothing. */
const noBareImports = {
  name: 'no-bare-imports',
  transform: {
    filter: { code: /^import '\./m },
    handler(_code, id) {
      if (id.startsWith(LIB))
        this.error(`${id} imports a file for its effect. Export a function, and call it.`);
    },
  },
};

/** Gives each of these files a chunk of its own, which a user's bundler leaves out whole unless it is used. */
const apart = (files) => ({
  name: 'apart',
  buildStart() {
    for (const id of files) this.emitFile({ type: 'chunk', id, preserveSignature: 'allow-extension' });
  },
});

/** `inlined` names the packages that are copied in, and `prefix` begins the names of the chunks. */
async function bundle(format, input, { inlined = [], plugins = [], prefix = 'chunk' }) {
  const { output } = await build({
    input,
    // As "sideEffects" in package.json tells users' bundlers, only an entry does anything by being loaded.
    treeshake: { moduleSideEffects: (id, isExternal) => isExternal || !id.startsWith(LIB) },
    platform: format === 'cjs' ? 'node' : 'neutral',
    tsconfig: 'tsconfig.build.json',
    makeAbsoluteExternalsRelative: false,
    plugins: [keepLazy, noBareImports, declaredOnly(inlined), ...plugins],
    checks: { pluginTimings: false },
    experimental: { attachDebugInfo: 'none' },
    onLog: (level, log, report) => report(level === 'warn' ? 'error' : level, log),
    output: {
      format,
      dir: `dist/${format}`,
      chunkFileNames: ({ facadeModuleId }) =>
        `${prefix}-${inlined.find((name) => facadeModuleId?.includes(path.join('node_modules', name))) ?? '[name]'}.js`,
      keepNames: true,
      // Each map holds its sources, since lib/ is not in the package.
      sourcemap: true,
      comments: { jsdoc: false },
      // Jest has no `import()` without a flag.
      dynamicImportInCjs: false,
    },
  });
  return output.flatMap((chunk) => chunk.moduleIds ?? []);
}

rmSync('dist', { recursive: true, force: true });

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], { stdio: 'inherit' });
cpSync('dist/esm', 'dist/cjs', { recursive: true });
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs" }\n');

const loaders = { recursive: true, filter: (file) => !file.endsWith('.d.cts') };
cpSync('lib/lazy', 'dist/lazy', loaders);
cpSync('lib/messages/locales', 'dist/lazy/locales', loaders);
await bundle('esm', [...entries.filter((file) => file !== LITE), ...commands], {
  plugins: [apart([...builders, 'lib/builders/rule.ts'])],
});
// What browsers get. In CommonJS, which only servers load, `lite` shares the other entries' chunks.
await bundle('esm', [LITE], {
  plugins: [
    trimForBrowsers,
    apart([...builders, 'lib/builders/rule-lite.ts', ...families, 'lib/validator/compile-lite.ts']),
  ],
  prefix: 'lite',
});
for (const file of Object.values(manifest.bin)) chmodSync(file, 0o755);
// These two are ES modules, which Jest can load in no way.
const modules = await bundle('cjs', entries, { inlined: ['file-type', 'image-meta'] });
writeFileSync('dist/cjs/THIRD-PARTY-NOTICES.txt', licenceNotices(modules));
