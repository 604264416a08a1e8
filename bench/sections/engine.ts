import { type Case, fasterThan, OURS, subjectsOf } from '../harness/case.js';
import { postgresObstacle } from '../harness/postgres.js';
import { remote } from '../harness/remote.js';

const SIZES: Record<string, number> = { '1,000 rows': 1000, '10,000 rows': 10_000, '100,000 rows': 100_000 };

/** A young generation so large that no collection runs during a validation. */
const NO_COLLECTION = ['--expose-gc', '--min-semi-space-size=512', '--max-semi-space-size=512'];

function scale(cost: 'time' | 'memory'): Case {
  const names = Object.keys(SIZES);
  return {
    id: `scale/${cost}`,
    title: `Ten times the rows: ${cost}`,
    unit: cost === 'time' ? 'ns' : 'bytes',
    subjects: {
      ...subjectsOf(names, (name) =>
        remote('scale', [SIZES[name], cost], cost === 'time' ? [] : NO_COLLECTION),
      ),
      ...Object.fromEntries(
        cost === 'time'
          ? names.map((name) => [`${name} by hand`, () => remote('scale', [SIZES[name], 'by-hand'])])
          : [],
      ),
    },
    targets: [1, 2].map((step) => ({
      of: names[step],
      over: names[step - 1],
      label: `${names[step]} over ${names[step - 1]}`,
      atMost: 12,
    })),
    roundLength: cost === 'time' ? 200 : 1,
  };
}

export const engineCases: Case[] = [
  {
    id: 'request',
    title: 'A request class with a new value in rules() each time',
    unit: 'ns',
    subjects: subjectsOf(['precompiled', 'middleware', 'string', 'builder'], (name) =>
      remote('request', [name]),
    ),
    targets: ['string', 'builder'].map((of) => ({
      of,
      over: 'precompiled',
      label: `time over precompiled, value in a ${of}`,
      atMost: 2,
    })),
  },
  scale('time'),
  scale('memory'),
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
