import assert from 'node:assert/strict';
import { sink, type Subject, timer } from '../harness/subject.js';
import type { Library } from '../libraries/library.js';
import { poolOf, probesOf, type WorkloadName, workloads } from '../workloads.js';

/** Valid input, or invalid input of which the issues are read with or without their messages. */
export type Mode = 'valid' | 'invalid' | 'issues';

function operationOf(library: Library, mode: Mode, isAsync: boolean): (input: unknown) => unknown {
  const { validate, data, issues, path, rule, message } = library;
  const readIssues = (result: unknown): void => {
    for (const issue of issues(result)) {
      sink.value = path(issue);
      sink.value = mode === 'invalid' ? message(issue) : rule(issue);
    }
  };
  const read = mode === 'valid' ? data : readIssues;
  return isAsync ? async (input) => read(await validate(input)) : (input) => read(validate(input));
}

async function answerTo(input: unknown, library: Library): Promise<{ data?: unknown; failed?: unknown[] }> {
  const result = await library.validate(input);
  const data = library.data(result);
  if (data) return { data };
  return { failed: [...new Set(library.issues(result).map(library.dottedPath ?? library.path))].sort() };
}

export async function create(name: string, workloadName: WorkloadName, mode: Mode): Promise<Subject> {
  const workload = workloads[workloadName];
  const library: Library = await (await import(`../libraries/${name}.js`)).create(workload.form);
  const pool = poolOf(workload, mode === 'valid');
  return {
    async answers() {
      const answers = [];
      for (const input of [...pool, ...probesOf(workload)]) answers.push(await answerTo(input, library));
      for (const { data } of answers.slice(0, pool.length))
        assert.equal(data !== undefined, mode === 'valid');
      assert.deepEqual(pool, poolOf(workload, mode === 'valid'), `${name} changed its input.`);
      return answers;
    },
    sample: timer(pool, operationOf(library, mode, library.validate(pool[0]) instanceof Promise)),
  };
}
