import { parseArgs } from 'node:util';
import { type Case, OURS } from './harness/case.js';
import { type Outcome, outcomeOf } from './harness/outcome.js';
import { race } from './harness/race.js';
import { closeLasting } from './harness/remote.js';
import { transformTypia } from './harness/typia.js';
import { writePages } from './report/page.js';
import { currentSetting } from './report/setting.js';
import { tallyOf, textOf } from './report/text.js';
import { bootCases } from './sections/boot.js';
import { engineCases, tuningCases } from './sections/engine.js';
import { hostileCases } from './sections/hostile.js';
import { httpCases } from './sections/http.js';
import { importCase } from './sections/import.js';
import { libraryCases, memoryCases } from './sections/libraries.js';
import { lookupCases } from './sections/lookups.js';
import { migratedCases } from './sections/migrated.js';
import { responsesCases } from './sections/responses.js';
import { typeCases } from './types.js';

/** What the pages show. */
const published = [
  ...libraryCases,
  ...httpCases,
  ...bootCases,
  ...hostileCases,
  ...engineCases,
  ...lookupCases,
  ...migratedCases,
  ...responsesCases,
  importCase,
];

/** These run only when they are named. */
const further = [...memoryCases, ...tuningCases, ...typeCases];

const cases = [...published, ...further];
const idsOf = (some: Case[]): string => some.map(({ id }) => id).join(' ');

const USAGE = `Usage: npm run bench -- [section | workload | section/workload ...] [options]

  --peers a,b   run only these peers
  --rounds n    rounds for each case (default: 11)
  --cpu         measure processor time, for a machine that is busy
  --smoke       time nothing: check only that the libraries give the same answers
  --json        print the results as JSON
  --write       after a whole run, write the figures into docs/

Cases: ${idsOf(published)}
Only when named: ${idsOf(further)}`;

function refuse(reason: string): never {
  console.error(`${reason}\n\n${USAGE}`);
  process.exit(2);
}

const { values: options, positionals: filters } = parseArgs({
  allowPositionals: true,
  options: {
    peers: { type: 'string' },
    rounds: { type: 'string', default: '11' },
    cpu: { type: 'boolean' },
    smoke: { type: 'boolean' },
    json: { type: 'boolean' },
    write: { type: 'boolean' },
    help: { type: 'boolean' },
  },
});
const rounds = Number(options.rounds);
const peers = options.peers?.split(',');
const matches = ({ id }: Case, filter: string): boolean => `/${id}/`.includes(`/${filter}/`);

if (options.help) {
  console.log(USAGE);
  process.exit();
}
if (!Number.isInteger(rounds) || rounds < 1) refuse('--rounds takes a whole number from 1.');
if (options.write && (peers || filters.length > 0 || options.smoke || options.cpu))
  refuse('--write needs a whole run, with no other option than --rounds.');
for (const filter of filters)
  if (!cases.some((one) => matches(one, filter))) refuse(`No case is named ${filter}.`);
for (const peer of peers ?? [])
  if (!cases.some((one) => peer in one.subjects)) refuse(`No peer is named ${peer}.`);

async function run(benchmark: Case): Promise<Outcome> {
  const obstacle = await benchmark.obstacle?.();
  if (obstacle) return outcomeOf(benchmark, {}, obstacle);
  const names = Object.keys(benchmark.subjects);
  const chosen =
    peers && names.includes(OURS) ? names.filter((name) => [OURS, ...peers].includes(name)) : names;
  return outcomeOf(benchmark, await race(benchmark, chosen, options.smoke ? 0 : rounds));
}

const print = options.json ? console.error : console.log;
const setting = currentSetting();
const outcomes: Outcome[] = [];

if (options.cpu) process.env.BENCH_CLOCK = 'cpu';
transformTypia();
print(`${setting.machine}, Node ${setting.node}. Ratios are a subject's cost over ${OURS}'s.\n`);
const isNamed = (benchmark: Case): boolean => filters.some((filter) => matches(benchmark, filter));
for (const benchmark of filters.length > 0 ? cases.filter(isNamed) : published) {
  const outcome = await run(benchmark);
  outcomes.push(outcome);
  print(options.smoke ? `${outcome.id}: ${outcome.notRun ?? 'the answers agree'}` : textOf(outcome));
}
await closeLasting();
if (!options.smoke) print(tallyOf(outcomes));

if (options.json) console.log(JSON.stringify({ ...setting, cases: outcomes }, null, 2));
if (options.write) await writePages(setting, outcomes);
