// npm run fuzz -- [--seed N] [--runs N] [--only PATTERN] [--steps]
// Feeds the library's own parsers damaged and stretched input. It fails on an exception, and on work that grows
// faster than the input: in CPU time, or with --steps in steps of code.
import { parseArgs } from 'node:util';
import { fuzz } from './fuzz.js';
import { stepMeter, timeMeter } from './meters.js';

const { values } = parseArgs({
  options: {
    seed: { type: 'string', default: String(Date.now() % 1e9) },
    runs: { type: 'string', default: '100' },
    only: { type: 'string', default: '' },
    steps: { type: 'boolean', default: false },
  },
});

const meter = values.steps ? await stepMeter(new URL('../../lib/', import.meta.url)) : timeMeter;
const { targets } = await import('./targets.js');
const chosen = targets.filter(({ name }) => new RegExp(values.only).test(name));
console.log(`Seed ${values.seed}. The highest cost for ${meter.lengths[1]} characters:`);
if (chosen.length === 0) process.exitCode = 1;
for (const target of chosen) {
  const { faults, highest, costliest } = await fuzz(target, meter, Number(values.seed), Number(values.runs));
  const input = meter.batch === 1 && highest > meter.floor ? ` ${costliest}` : '';
  console.log(`${target.name}: ${Math.round(highest)} ${meter.unit}${input}`);
  for (const fault of faults) console.error(`FAULT ${fault}`);
  if (faults.length > 0) process.exitCode = 1;
}
