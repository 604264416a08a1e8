// Rewrites lib/lazy/time-zones.json from the IANA time zone database, which is in the public domain.
// Usage: node scripts/time-zones.mjs [zoneinfo directory]
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const directory = process.argv[2] ?? '/usr/share/zoneinfo';
const rowsOf = (file) =>
  readFileSync(join(directory, file), 'utf8')
    .split('\n')
    .map((line) => line.split(/\s/));

const located = rowsOf('zone.tab').filter(([country]) => /^[A-Z]{2}$/.test(country));
const countries = {};
for (const [country, , zone] of located) countries[country] = `${countries[country] ?? ''} ${zone}`.trim();

const source = rowsOf('tzdata.zi');
const current = new Set(['UTC', ...located.map(([, , zone]) => zone)]);
const legacy = source
  .flatMap(([kind, zone, link]) => (kind === 'Z' ? [zone] : kind === 'L' ? [link] : []))
  .filter((name) => !current.has(name));

const table = { version: source[0][2], countries, legacy: legacy.sort().join(' ') };
writeFileSync(new URL('../lib/lazy/time-zones.json', import.meta.url), `${JSON.stringify(table, null, 2)}\n`);
