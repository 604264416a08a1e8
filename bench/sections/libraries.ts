import { type Case, fasterThan, LEVEL, OURS, subjectsOf } from '../harness/case.js';
import { remote } from '../harness/remote.js';
import type { Mode } from '../subjects/library.js';

const ALL = [OURS, 'by-hand', 'zod-compiled', 'ajv', 'zod', 'valibot', 'vine', 'class-validator'];

function eachWorkload(mode: Mode, title: string, names: string[], factors: Record<string, number>): Case[] {
  return ['signUp', 'order', 'bulk'].map((workload) => ({
    id: `${mode}/${workload}`,
    title: `${title}: ${workload}`,
    unit: 'ns',
    subjects: subjectsOf(names, (name) => remote('library', [name, workload, mode])),
    targets: fasterThan(factors),
  }));
}

export const libraryCases: Case[] = [
  ...eachWorkload('valid', 'Valid input', ALL, {
    'zod-compiled': LEVEL,
    ajv: LEVEL,
    zod: 5,
    vine: 5,
    'class-validator': 100,
  }),
  ...eachWorkload('invalid', 'Invalid input, messages rendered', ALL, { 'zod-compiled': 3 }),
  ...eachWorkload('issues', 'Invalid input, only the issues read', [OURS, 'by-hand', 'ajv'], { ajv: LEVEL }),
  {
    id: 'dto',
    title: 'The order as DTOs, instances out',
    unit: 'ns',
    subjects: subjectsOf([OURS, 'class-validator'], (name) =>
      remote('library', [name === OURS ? 'rulebase-dto' : name, 'order', 'valid']),
    ),
    targets: fasterThan({ 'class-validator': 50 }),
  },
  {
    id: 'async',
    title: 'The order with one async rule',
    unit: 'ns',
    subjects: subjectsOf([OURS, 'zod', 'valibot', 'vine'], (name) =>
      remote('library', [name, 'asyncOrder', 'valid']),
    ),
    targets: fasterThan({ zod: 5, vine: 5 }),
  },
];
