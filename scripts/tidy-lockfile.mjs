// Keeps npm from running any package's install script. Run it after a change of package-lock.json.
//
// No package here needs its script, and some download a binary or report the install. `allowScripts` in package.json
// forbids them, but older versions of npm do not know that field. They look for a script only where the lockfile says
// that there is one. `ignore-scripts` in .npmrc would not do: it also keeps `npm pack` from building the package.
import { readFileSync, writeFileSync } from 'node:fs';

function rewrite(name, change) {
  const file = new URL(`../${name}`, import.meta.url);
  const json = JSON.parse(readFileSync(file, 'utf8'));
  change(json);
  writeFileSync(file, `${JSON.stringify(json, null, 2)}\n`);
}

const withScripts = [];
rewrite('package-lock.json', ({ packages }) => {
  for (const [folder, entry] of Object.entries(packages)) {
    if (entry.hasInstallScript) withScripts.push(entry.name ?? folder.split('node_modules/').at(-1));
    delete entry.hasInstallScript;
  }
});
rewrite('package.json', (manifest) => {
  const names = [...Object.keys(manifest.allowScripts ?? {}), ...withScripts].sort();
  manifest.allowScripts = Object.fromEntries(names.map((name) => [name, false]));
});
