import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { type Case, fasterThan, subjectsOf } from './harness/case.js';
import { type Library, projectFor } from './types-project.js';

const TSC = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const FLAGS = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --lib es2023 --types node';

/** Names and limits recur in a project, and the compiler reads a rule string that it has seen before once. */
const USUAL_VARIETY = 101;

interface Cost {
  readonly nanoseconds: number;
  readonly instantiations: number;
}

/** Runs `tsc` in a new process on the project. The time is its total, which includes reading the declarations. */
function measureTypes(library: Library, variety: number, isComposed: boolean): Cost {
  // Beside this module, where both packages resolve by name.
  const file = fileURLToPath(new URL(`project-${library}.ts`, import.meta.url));
  writeFileSync(file, projectFor(library, variety, isComposed));
  const { status, stdout } = spawnSync(process.execPath, [TSC, ...FLAGS.split(' '), '--diagnostics', file], {
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`The ${library} project does not compile:\n${stdout}`);
  const figure = (label: string): number =>
    Number(new RegExp(`^${label}: +([\\d.]+)`, 'm').exec(stdout)?.[1]);
  return { nanoseconds: figure('Total time') * 1e9, instantiations: figure('Instantiations') };
}

function subjects(cost: keyof Cost, variety: number, isComposed = false): Case['subjects'] {
  return subjectsOf(['rulebase', 'zod'], async (library) => ({
    answers: async () => undefined,
    sample: async () => measureTypes(library as Library, variety, isComposed)[cost],
  }));
}

export const typeCases: Case[] = [
  {
    id: 'types/time',
    title: 'Type-checking 200 schemas of 20 fields',
    unit: 'ns',
    subjects: subjects('nanoseconds', USUAL_VARIETY),
    targets: fasterThan({ zod: 1 }),
    warmUp: 0,
    maxRounds: 5,
  },
  {
    id: 'types/worst',
    title: 'The same, where no field name or parameter recurs',
    unit: 'ns',
    subjects: subjects('nanoseconds', Infinity),
    targets: fasterThan({ zod: 1 }),
    warmUp: 0,
    maxRounds: 5,
  },
  {
    id: 'types/composed',
    title: 'The same, with shapes, variants and transforms in most fields',
    unit: 'ns',
    subjects: subjects('nanoseconds', USUAL_VARIETY, true),
    targets: fasterThan({ zod: 1 }),
    warmUp: 0,
    maxRounds: 5,
  },
  {
    id: 'types/instantiations',
    title: 'Type instantiations for 200 schemas of 20 fields',
    unit: 'count',
    subjects: subjects('instantiations', USUAL_VARIETY),
    targets: [],
    warmUp: 0,
    maxRounds: 1,
  },
];
