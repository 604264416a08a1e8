import { type Case, fasterThan, LEVEL, OURS, subjectsOf } from '../harness/case.js';
import { lasting, remote } from '../harness/remote.js';
import type { Subject } from '../harness/subject.js';
import type { Mode, WorkloadName } from '../workloads/index.js';

const SHOP: WorkloadName[] = ['signUp', 'order', 'bulk'];
const FORMS: WorkloadName[] = [...SHOP, 'query', 'patch', 'booking', 'events', 'blocks'];
const ALL: WorkloadName[] = [...FORMS, 'beacon', 'profile', 'invoice', 'tree', 'dictionary', 'ids', 'grid'];

/** The peers that generate code for both the checks and the output. */
export const FASTEST = ['zod-compiled', 'sury', 'typia'];
export const OTHERS = ['ajv', 'zod', 'valibot', 'vine', 'class-validator'];

function workloadsOf(name: string): WorkloadName[] {
  if (name === 'typia') return ALL.filter((workload) => workload !== 'query' && workload !== 'booking');
  return name === 'ajv' ? FORMS : OTHERS.includes(name) ? SHOP : ALL;
}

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
  const workloads = workloadsOf(name);
  // The odd inputs that agreement is checked with have so many shapes that they would slow each library for good.
  const app = async (isTimed: boolean): Promise<Subject> =>
    subjectOf(await lasting('library', [name, workloads, isTimed], isTimed ? copy : 0), workload, mode, cost);
  return {
    answers: async () => (await app(false)).answers(),
    sample: async (milliseconds) => (await app(true)).sample(milliseconds),
  };
}

async function alone(name: string, workload: WorkloadName): Promise<Subject> {
  const app = await remote('library', [name, [workload]]);
  return { ...subjectOf(app, workload, 'valid'), close: app.close };
}

function eachWorkload(
  section: string,
  title: string,
  workloads: WorkloadName[],
  mode: Mode,
  factors: Record<string, number | undefined>,
): Case[] {
  return workloads.map((workload) => {
    const peers = Object.keys(factors).filter((name) => workloadsOf(name).includes(workload));
    const judged = peers.flatMap((name) => (factors[name] === undefined ? [] : [[name, factors[name]]]));
    return {
      id: `${section}/${workload}`,
      title: `${title}: ${workload}`,
      unit: 'ns',
      subjects: subjectsOf([OURS, ...peers], (name, copy) => inApp(name, workload, mode, copy)),
      targets: fasterThan(Object.fromEntries(judged)),
      warmUp: 200,
      roundLength: 20,
    };
  });
}

const each = (names: string[], factor?: number): Record<string, number | undefined> =>
  Object.fromEntries(names.map((name) => [name, factor]));

export const memoryCases: Case[] = ALL.map((workload) => ({
  id: `bytes/${workload}`,
  title: `Memory allocated by one call: ${workload}`,
  unit: 'bytes',
  subjects: subjectsOf([OURS, 'zod-compiled', 'sury'], (name) => inApp(name, workload, 'valid', 0, 'memory')),
  targets: [],
  warmUp: 150,
  roundLength: 20,
  maxRounds: 3,
}));

export const libraryCases: Case[] = [
  ...eachWorkload('valid', 'Valid input', ALL, 'valid', each(FASTEST, 1)).map((one) => ({
    ...one,
    repeats: 3,
    copies: 3,
  })),
  ...eachWorkload('others', 'Valid input, with other libraries', SHOP, 'valid', each(OTHERS)),
  ...eachWorkload('invalid', 'Several faults', FORMS, 'invalid', { 'zod-compiled': 3, ajv: undefined }),
  // Sury stops at the first fault, so only here does it do the same work on invalid input.
  ...eachWorkload('last', 'One fault, at the end', FORMS, 'last', { sury: LEVEL }),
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
