import assert from 'node:assert/strict';
import { type Case, fasterThan, OURS, subjectsOf } from '../harness/case.js';
import { load, requestOf } from '../harness/load.js';
import { remote } from '../harness/remote.js';
import type { Subject } from '../harness/subject.js';
import { poolOf, workloads } from '../workloads/index.js';

/** V8 optimises a function by how often it has run, so the warm-up is counted and not timed. */
const WARM_REQUESTS = 15_000;

async function start(name: string, platform: string, form: 'signUp' | 'order'): Promise<Subject> {
  const server = await remote('server', [name, platform, form]);
  const port = await server.call<number>('port');
  const pool = poolOf(workloads[form]);
  const requests = pool.map(requestOf);
  let warmed = 0;

  async function post(body: object): Promise<boolean> {
    const headers = { 'content-type': 'application/json', connection: 'close' };
    const response = await fetch(`http://127.0.0.1:${port}`, {
      method: 'POST',
      headers,
      body: JSON.stringify(body),
    });
    assert.ok(response.status < 500, await response.text());
    return response.ok;
  }

  return {
    async answers() {
      const validates = name !== 'unvalidated';
      assert.equal(
        await post(poolOf(workloads[form], 'invalid')[0]),
        !validates,
        `${name} misjudged an invalid body.`,
      );
      assert.ok(await post(pool[0]), `${name} refused a valid body.`);
      const { campaign, ...known } = await server.call<Record<string, unknown>>('received');
      if (validates) assert.equal(campaign, undefined, `${name} kept an unknown key.`);
      return known;
    },
    async sample(milliseconds) {
      while (warmed < WARM_REQUESTS) warmed += await load(port, requests, 200);
      const before = await server.call<number>('cpuMilliseconds');
      const count = await load(port, requests, milliseconds);
      return (((await server.call<number>('cpuMilliseconds')) - before) * 1e6) / count;
    },
    close: server.close,
  };
}

export const httpCases: Case[] = ['express', 'fastify'].flatMap((platform) =>
  (['signUp', 'order'] as const).map((form) => ({
    id: `http/${platform}/${form}`,
    title: `A Nest route on ${platform}: ${form}`,
    unit: 'ns',
    subjects: subjectsOf([OURS, 'unvalidated', 'nestjs-zod', 'ValidationPipe'], (name) =>
      start(name, platform, form),
    ),
    targets: fasterThan({ 'nestjs-zod': 1, ValidationPipe: 1 }),
    warmUp: 70,
    roundLength: 70,
    repeats: 2,
    copies: 2,
  })),
);
