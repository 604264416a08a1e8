import { execFileSync } from 'node:child_process';
import { type Case, OURS } from '../harness/case.js';
import type { Subject } from '../harness/subject.js';

const NEST = ['reflect-metadata', '@nestjs/common', '@nestjs/core'];

/** Times importing packages into a new process that already has those of `loaded`. */
function importing(packages: string[], loaded: string[] = []): () => Promise<Subject> {
  const imports = (names: string[]): string => names.map((name) => `await import('${name}');`).join('');
  const script = `${imports(loaded)} const start = performance.now(); ${imports(packages)}
    const end = performance.now(); console.log((end - start) * 1e6);`;
  return async () => ({
    answers: async () => undefined,
    sample: async () => Number(execFileSync(process.execPath, ['--input-type=module', '-e', script])),
  });
}

export const importCase: Case = {
  id: 'import',
  title: 'Importing into a new process',
  unit: 'ns',
  subjects: {
    [OURS]: importing(['nestjs-rulebase/core']),
    'rulebase, whole, after Nest': importing(['nestjs-rulebase'], NEST),
    zod: importing(['zod']),
    ajv: importing(['ajv', 'ajv-formats']),
    valibot: importing(['valibot']),
    vine: importing(['@vinejs/vine']),
    'class-validator': importing(['class-validator', 'class-transformer']),
  },
  targets: [],
  warmUp: 1,
  maxRounds: 5,
};
