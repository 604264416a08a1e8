import { type Case, OURS, subjectsOf } from '../harness/case.js';
import { remote, type Remote } from '../harness/remote.js';
import type { Subject } from '../harness/subject.js';

async function inNewProcess<T>(name: string, ask: (app: Remote) => Promise<T>): Promise<T> {
  const app = await remote('boot', [name], ['--expose-gc']);
  return ask(app).finally(app.close);
}

function booting(name: string, cost: 'time' | 'heap'): Subject {
  return {
    answers: async () => (cost === 'time' ? inNewProcess(name, (app) => app.answers()) : undefined),
    sample: () => inNewProcess(name, async (app) => (await app.call<Record<string, number>>('costs'))[cost]),
  };
}

export const bootCases: Case[] = (['time', 'heap'] as const).map((cost) => ({
  id: `boot/${cost}`,
  title: `Booting 500 routes, each with its own DTO: ${cost === 'time' ? 'CPU time' : 'heap'}`,
  unit: cost === 'time' ? 'ns' : 'bytes',
  subjects: subjectsOf([OURS, 'class-validator'], async (name) => booting(name, cost)),
  targets: [{ of: OURS, over: 'class-validator', label: `${cost} over class-validator's`, atMost: 1.25 }],
  warmUp: 0,
  maxRounds: cost === 'time' ? 7 : 1,
}));
