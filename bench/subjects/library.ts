import assert from 'node:assert/strict';
import { allocation, sink, timer } from '../harness/subject.js';
import type { Library } from '../libraries/library.js';
import {
  type Mode,
  poolOf,
  probesOf,
  type Workload,
  type WorkloadName,
  workloads,
} from '../workloads/index.js';

/** One library with all its schemas, as an app holds them. */
export interface App {
  answers(workload: WorkloadName, mode: Mode): Promise<unknown>;
  time(workload: WorkloadName, mode: Mode, milliseconds: number): Promise<number>;
  memory(workload: WorkloadName, mode: Mode, milliseconds: number): Promise<number>;
}

const MODES: readonly Mode[] = ['valid', 'invalid', 'last'];

function operationOf(library: Library, mode: Mode, isAsync: boolean): (input: unknown) => unknown {
  const { validate, data, issues, path, message } = library;
  const readIssues = (result: unknown): unknown => {
    for (const issue of issues(result)) {
      sink.value = path(issue);
      sink.value = message(issue);
    }
    return result;
  };
  const read = mode === 'valid' ? data : readIssues;
  return isAsync ? async (input) => read(await validate(input)) : (input) => read(validate(input));
}

/** Plain objects, in which a key that holds `undefined` counts as absent, as it does in JSON. */
function comparable(value: unknown): unknown {
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  if (Array.isArray(value)) return value.map(comparable);
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return Object.fromEntries(entries.map(([key, item]) => [key, comparable(item)]));
}

async function answerTo(input: unknown, library: Library, { blameDepth }: Workload): Promise<object> {
  const result = await library.validate(input);
  const data = library.data(result);
  if (data) return { data: comparable(data) };
  const paths = library.issues(result).map(library.dottedPath ?? library.path) as string[];
  // Ajv adds an issue with no path for an `if` whose `then` failed.
  const failed = [...new Set(paths.map((path) => path.split('.', blameDepth).join('.')))].filter(Boolean);
  return library.stopsEarly ? { first: failed[0] } : { failed: failed.sort() };
}

/** An app that is only asked for `answers` is not warmed up. */
export async function create(name: string, names: WorkloadName[], isTimed = true): Promise<App> {
  const module = await import(`../libraries/${name}.js`);
  const libraries = new Map<WorkloadName, Library>();
  const work = new Map<
    string,
    { pool: object[]; operation(input: unknown): unknown; time(length: number): Promise<number> }
  >();
  for (const workload of names) {
    const library: Library =
      libraries.get(workload === 'bulk' ? 'order' : workload) ??
      (await module.create(workloads[workload].form));
    libraries.set(workload, library);
    for (const mode of MODES) {
      const pool = poolOf(workloads[workload], mode);
      const operation = operationOf(library, mode, library.validate(pool[0]) instanceof Promise);
      work.set(`${mode}/${workload}`, { pool, operation, time: timer(pool, operation) });
    }
  }
  // Shared code has then seen every schema, and each schema has seen bad input, before any is timed.
  for (let pass = 0; isTimed && pass < 3; pass++) for (const { time } of work.values()) await time(5);

  return {
    async answers(name, mode) {
      const workload: Workload = workloads[name];
      const { pool } = work.get(`${mode}/${name}`)!;
      const answers = [];
      for (const input of pool) answers.push(await answerTo(input, libraries.get(name)!, workload));
      for (const answer of answers) assert.equal('data' in answer, mode === 'valid');
      assert.deepEqual(pool, poolOf(workload, mode), 'The input was changed.');
      for (const input of probesOf(workload))
        answers.push(await answerTo(input, libraries.get(name)!, workload));
      return answers;
    },
    time: (workload, mode, milliseconds) => work.get(`${mode}/${workload}`)!.time(milliseconds),
    async memory(workload, mode, milliseconds) {
      const { pool, operation } = work.get(`${mode}/${workload}`)!;
      return allocation(pool, operation, milliseconds);
    },
  };
}
