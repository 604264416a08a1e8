import { type Case, fasterThan, LEVEL, OURS, subjectsOf } from '../harness/case.js';
import { lasting, remote } from '../harness/remote.js';
import type { Subject } from '../harness/subject.js';
import type { Mode, WorkloadName } from '../workloads/index.js';

const SHOP: WorkloadName[] = ['signUp', 'order', 'bulk'];
const ALL: WorkloadName[] = [...SHOP, 'query', 'patch', 'booking', 'events', 'blocks'];

/** The peers that generate code, and plain Zod, run every workload. The rest run those of the shop. */
const FASTEST = ['zod-compiled', 'sury', 'ajv'];
const EVERYWHERE = [OURS, ...FASTEST, 'zod'];
const SHOP_ONLY = ['valibot', 'vine', 'class-validator'];

function subjectOf(
  app: { call<T>(...args: [string, ...unknown[]]): Promise<T> },
  workload: WorkloadName,
  mode: Mode,
  cost = 'time',
): Subject {
  return {
    answers: () => app.call('answers', workload, mode),
    sample: (milliseconds) => app.call(cost, workload, mode, milliseconds),
  };
}

async function inApp(
  name: string,
  workload: WorkloadName,
  mode: Mode,
  copy: number,
  cost?: 'memory',
): Promise<Subject> {
  const workloads = SHOP_ONLY.includes(name) ? SHOP : ALL;
  // The odd inputs that agreement is checked with have so many shapes that they would slow each library for good.
  const [timed, asked] = await Promise.all(
    [true, false].map((isTimed) => lasting('library', [name, workloads, isTimed], isTimed ? copy : 0)),
  );
  return { ...subjectOf(timed, workload, mode, cost), answers: subjectOf(asked, workload, mode).answers };
}

async function alone(name: string, workload: WorkloadName): Promise<Subject> {
  const app = await remote('library', [name, [workload]]);
  return { ...subjectOf(app, workload, 'valid'), close: app.close };
}

function eachWorkload(
  mode: Mode,
  title: string,
  peers: (workload: WorkloadName) => string[],
  factors: Record<string, number>,
): Case[] {
  return ALL.map((workload) => ({
    id: `${mode}/${workload}`,
    title: `${title}: ${workload}`,
    unit: 'ns',
    subjects: subjectsOf(peers(workload), (name, copy) => inApp(name, workload, mode, copy)),
    targets: fasterThan(factors),
    warmUp: 250,
    roundLength: 20,
    repeats: 3,
    hasCopies: true,
  }));
}

export const libraryCases: Case[] = [
  ...eachWorkload(
    'valid',
    'Valid input',
    (workload) => (SHOP.includes(workload) ? [...EVERYWHERE, ...SHOP_ONLY] : EVERYWHERE),
    Object.fromEntries(FASTEST.map((name) => [name, 1.2])),
  ),
  ...ALL.map((workload): Case => ({
    id: `bytes/${workload}`,
    title: `Memory allocated by one call: ${workload}`,
    unit: 'bytes',
    subjects: subjectsOf([OURS, ...FASTEST], (name) => inApp(name, workload, 'valid', 0, 'memory')),
    targets: [],
    warmUp: 150,
    roundLength: 20,
    maxRounds: 3,
  })),
  ...eachWorkload('invalid', 'Several faults', () => [OURS, ...FASTEST], { 'zod-compiled': 3, sury: LEVEL }),
  // Sury stops at the first fault, so only here does it do the same work on invalid input.
  ...eachWorkload('last', 'One fault, at the end', () => [OURS, 'sury'], { sury: LEVEL }),
  {
    id: 'dto',
    title: 'The order as DTOs, instances out',
    unit: 'ns',
    subjects: subjectsOf([OURS, 'class-validator'], (name) =>
      alone(name === OURS ? 'rulebase-dto' : name, 'order'),
    ),
    targets: fasterThan({ 'class-validator': 50 }),
  },
  {
    id: 'async',
    title: 'The order with one async rule',
    unit: 'ns',
    subjects: subjectsOf([OURS, 'zod', 'valibot', 'vine'], (name) => alone(name, 'asyncOrder')),
    targets: fasterThan({ zod: 5, vine: 5 }),
  },
];
