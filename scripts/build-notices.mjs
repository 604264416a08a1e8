import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

const PACKAGE_FOLDER = /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;

/** The licence of each package that has a module in a bundle. */
export function licenceNotices(moduleIds) {
  const folders = new Set(moduleIds.flatMap((id) => id.match(PACKAGE_FOLDER)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const read = (file) => readFileSync(path.join(folder, file), 'utf8').trim();
    const { name, version } = JSON.parse(read('package.json'));
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${name} is bundled, but has no licence file to pass on.`);
    return `${name} ${version}\n\n${read(licence)}`;
  });
  return `${['The CommonJS build contains these packages.', ...notices].join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}
