import assert from 'node:assert/strict';
import { type Case, fasterThan, LEVEL, OURS, subjectsOf } from '../harness/case.js';
import { load, requestOf } from '../harness/load.js';
import { remote } from '../harness/remote.js';
import type { Subject } from '../harness/subject.js';

const PEERS = ['JSON.stringify', 'zod-compiled', 'ClassSerializerInterceptor', 'fast-json-stringify'];

function writing(hasDates: boolean): Case {
  const targets = fasterThan({ 'JSON.stringify': 1.5, 'zod-compiled': 2, ClassSerializerInterceptor: 5 });
  return {
    id: `responses/${hasDates ? 'dates' : 'no-dates'}`,
    title: `Sending 50 entities with ${hasDates ? 'two dates' : 'no dates'}, a nested object and a list`,
    unit: 'ns',
    subjects: subjectsOf([OURS, ...PEERS], (name) => remote('response', [name, hasDates])),
    targets: hasDates ? targets : [],
    warmUp: 300,
    roundLength: 20,
  };
}

/** A warm-up by the clock would leave a server on a busy machine half compiled, and time the compiler. */
const WARM_REQUESTS = 8000;

async function start(name: string, platform: string): Promise<Subject> {
  const server = await remote('response-server', [name, platform]);
  const port = await server.call<number>('port');
  const bodies = Array.from({ length: 8 }, (_, page) => ({ text: 'user', page, sort: 'name' }));
  const post = (body: object): Promise<Response> =>
    fetch(`http://127.0.0.1:${port}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', connection: 'close' },
      body: JSON.stringify(body),
    });
  const requests = bodies.map(requestOf);
  let sent = 0;

  return {
    async answers() {
      assert.equal((await post({ page: 0 })).ok, name !== OURS, `${name} misjudged an invalid body.`);
      const text = await (await post(bodies[0])).text();
      assert.equal(/passwordHash|secret/.test(text), name !== OURS, `${name} stripped wrongly.`);
      return JSON.parse(text, (key, value) =>
        key === 'passwordHash' || key === 'secret' ? undefined : value,
      );
    },
    async sample(milliseconds) {
      while (sent < WARM_REQUESTS) sent += await load(port, requests, 200);
      const spent = (): Promise<number> => server.call('cpuMilliseconds');
      const before = await spent();
      const count = await load(port, requests, milliseconds);
      return (((await spent()) - before) * 1e6) / count;
    },
    close: server.close,
  };
}

function route(platform: string): Case {
  return {
    id: `responses/${platform}`,
    title: `A Nest route on ${platform} that checks a request and sends 50 entities`,
    unit: 'ns',
    subjects: subjectsOf([OURS, 'unchecked'], (name) => start(name, platform)),
    targets: fasterThan({ unchecked: LEVEL }),
    warmUp: 500,
    roundLength: 100,
  };
}

export const responsesCases: Case[] = [writing(true), writing(false), route('express'), route('fastify')];
