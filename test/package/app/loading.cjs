// Prints what loading the package in one format (`require` or `import`) brings with it.
const load = process.argv[2] === 'require' ? async (name) => require(name) : (name) => import(name);
const LAZY = /node_modules.(luxon|validator)\b|lazy.locales.\w+(?=\.json)|cjs.chunk-file-type/;
const lazyLoaded = () => [
  ...new Set(Object.keys(require.cache).flatMap((file) => file.match(LAZY)?.[0] ?? [])),
];

async function main() {
  const whole = await load('nestjs-rulebase');
  const core = await load('nestjs-rulebase/core');
  await load('nestjs-rulebase/middleware');
  await load('nestjs-rulebase/testing');
  const schema = core.compile({ name: 'required|string' });
  schema.validateSync({}).errors.first();
  const atFirst = lazyLoaded();
  schema.validateSync({}, { locale: 'fr' }).errors.first();
  const differing = Object.keys(core)
    .filter((name) => core[name] !== whole[name])
    .sort();
  console.log(JSON.stringify({ atFirst, afterFrench: lazyLoaded(), differing }));
}
main();
