import { type Case, fasterThan, OURS, subjectsOf } from '../harness/case.js';
import { postgresObstacle } from '../harness/postgres.js';
import { remote } from '../harness/remote.js';

/** A young generation so large that no collection runs during a validation. */
const NO_COLLECTION = ['--expose-gc', '--min-semi-space-size=512', '--max-semi-space-size=512'];

const SCALED = {
  plain: 'distinct',
  distinct: 'Rule.forEach and distinct',
  in_array: 'Rule.forEach and in_array',
};

function scale(rules: keyof typeof SCALED, cost: 'time' | 'memory', sizes: number[]): Case {
  const names = sizes.map((size) => `${size.toLocaleString('en')} rows`);
  return {
    id: `scale/${rules}/${cost}`,
    title: `Ten times the rows, with ${SCALED[rules]}: ${cost}`,
    unit: cost === 'time' ? 'ns' : 'bytes',
    subjects: subjectsOf(names, (name) =>
      remote('scale', [rules, sizes[names.indexOf(name)], cost], cost === 'time' ? [] : NO_COLLECTION),
    ),
    // Ten is linear, and a hundred quadratic.
    targets: names
      .slice(1)
      .map((of, step) => ({ of, over: names[step], label: `${of} over ${names[step]}`, atMost: 12 })),
    roundLength: cost === 'time' ? 200 : 1,
    maxRounds: cost === 'time' ? 7 : 3,
  };
}

/** Other ways to write the same rules, or other options, against the plain one. */
function part(id: string, title: string, plain: string, others: string[], atMost: number): Case {
  return {
    id: `parts/${id}`,
    title,
    unit: 'ns',
    subjects: subjectsOf([plain, ...others], (name) => remote('part', [name])),
    targets: others.map((of) => ({ of, over: plain, label: `time with ${of} over ${plain}`, atMost })),
    roundLength: 40,
    repeats: 3,
    copies: 3,
  };
}

export const engineCases: Case[] = [
  {
    id: 'request',
    title: 'A new value in rules() each time',
    unit: 'ns',
    subjects: subjectsOf(['bare validation', 'precompiled', 'string', 'builder'], (name) =>
      remote('request', [name]),
    ),
    targets: ['precompiled', 'bare validation'].flatMap((over) =>
      ['string', 'builder'].map((of) => ({ of, over, label: `time with a ${of} over ${over}`, atMost: 2 })),
    ),
    roundLength: 40,
  },
  {
    id: 'exists',
    title: '1,000 rows with exists, on PostgreSQL',
    unit: 'ns',
    subjects: subjectsOf([OURS, 'query-per-row'], (name) => remote('exists', [name])),
    targets: fasterThan({ 'query-per-row': 20 }),
    warmUp: 1000,
    roundLength: 200,
    obstacle: postgresObstacle,
  },
  {
    id: 'compile',
    title: 'Compiling a 20-field rule set',
    unit: 'ns',
    subjects: { compile: () => remote('compile', []) },
    targets: [{ of: 'compile', label: 'time, with the first validation', atMost: 1e6 }],
    warmUp: 1500,
  },
];

/** For work on the engine itself. The pages show none of these. */
export const tuningCases: Case[] = [
  part(
    'order',
    'The order, with shapes or a blank mode',
    'paths',
    ['shape', "blank: 'null'", "blank: 'value'"],
    1.1,
  ),
  part('variant', '200 rows of three kinds', 'in', ['variant'], 1.1),
  part('timezone', '200 times with no offset', 'UTC', ['Europe/Lisbon'], 2),
  ...(['time', 'memory'] as const).flatMap((cost) => [
    scale('plain', cost, [1000, 10_000, 100_000]),
    scale('distinct', cost, [4000, 40_000]),
    scale('in_array', cost, [4000, 40_000]),
  ]),
  {
    id: 'memory',
    title: 'A million requests, each with new values in its rule strings',
    unit: 'bytes',
    subjects: { growth: () => remote('request', ['growth'], ['--expose-gc']) },
    targets: [{ of: 'growth', label: 'heap growth over the last 900,000', atMost: 1e6 }],
    warmUp: 0,
    maxRounds: 1,
  },
];
