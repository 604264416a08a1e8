import { parseArgs } from 'node:util';
import { type Case, OURS } from './harness/case.js';
import { type Outcome, outcomeOf } from './harness/outcome.js';
import { race } from './harness/race.js';
import { closeLasting } from './harness/remote.js';
import { writePage } from './report/page.js';
import { currentSetting } from './report/setting.js';
import { tallyOf, textOf } from './report/text.js';
import { engineCases } from './sections/engine.js';
import { httpCases } from './sections/http.js';
import { importCase } from './sections/import.js';
import { libraryCases } from './sections/libraries.js';
import { typeCases } from './types.js';

const cases = [...libraryCases, ...engineCases, ...httpCases, importCase, ...typeCases];

const USAGE = `Usage: npm run bench -- [section | workload | section/workload ...] [options]

  --peers a,b   run only these peers
  --rounds n    rounds for each case (default: 11)
  --json        print the results as JSON
  --write       after a whole run, write the figures into docs/

Cases: ${cases.map(({ id }) => id).join(' ')}`;

function refuse(reason: string): never {
  console.error(`${reason}\n\n${USAGE}`);
  process.exit(2);
}

const { values: options, positionals: filters } = parseArgs({
  allowPositionals: true,
  options: {
    peers: { type: 'string' },
    rounds: { type: 'string', default: '11' },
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
if (options.write && (peers || filters.length > 0)) refuse('--write needs a whole run.');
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
  return outcomeOf(benchmark, await race(benchmark, chosen, rounds));
}

const print = options.json ? console.error : console.log;
const setting = currentSetting();
const outcomes: Outcome[] = [];

print(`${setting.machine}, Node ${setting.node}. Ratios are a subject's cost over ${OURS}'s.\n`);
for (const benchmark of cases) {
  if (filters.length > 0 && !filters.some((filter) => matches(benchmark, filter))) continue;
  const outcome = await run(benchmark);
  outcomes.push(outcome);
  print(textOf(outcome));
}
await closeLasting();
print(tallyOf(outcomes));

if (options.json) console.log(JSON.stringify({ ...setting, cases: outcomes }, null, 2));
if (options.write) await writePage(setting, outcomes);
