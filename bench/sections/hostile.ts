import assert from 'node:assert/strict';
import { type Case, subjectsOf } from '../harness/case.js';
import { lasting } from '../harness/remote.js';
import type { Subject } from '../harness/subject.js';
import type { Host } from '../subjects/hostile.js';
import { times } from '../workloads/index.js';

interface Attack {
  readonly title: string;
  readonly host: Host;
  readonly route: string;
  readonly type?: string;
  /** The statuses that are right for it. */
  readonly statuses: readonly number[];
  body(bytes: number): string;
}

const FORM = 'application/x-www-form-urlencoded';
const BOUNDARY = '-'.repeat(8000);

/** A filter in which no two nodes have the same path, as full as the size allows. */
function filterOf(nodes: number): object {
  const half = (nodes - 1) / 2;
  if (nodes < 3) return nodes === 1 ? {} : { and: [{}] };
  return { and: [filterOf(Math.floor(half))], or: [filterOf(Math.ceil(half))] };
}

const ATTACKS: Record<string, Attack> = {
  digits: {
    title: 'A form with one long name of digits',
    host: 'express',
    route: 'nick',
    type: FORM,
    statuses: [201, 400, 422],
    body: (bytes) => `a[b]=1&${'7'.repeat(bytes - 9)}=1`,
  },
  key: {
    title: 'One long key over thousands of bad values',
    host: 'express',
    route: 'labels',
    statuses: [422],
    body: (bytes) => JSON.stringify({ labels: { ['k'.repeat(bytes / 2)]: times(bytes / 4 - 10, () => 1) } }),
  },
  brackets: {
    title: 'A form of `x[][][]…`, which has no rules',
    host: 'fastify',
    route: 'nick',
    type: FORM,
    statuses: [201, 400, 422],
    body: (bytes) => `nick=a&x${'[]'.repeat(bytes / 2 - 5)}=1`,
  },
  filter: {
    title: 'An and/or filter under a recursive shape',
    host: 'express',
    route: 'filter',
    statuses: [201],
    body: (bytes) => JSON.stringify(filterOf(Math.floor(bytes / 10))),
  },
  rows: {
    title: 'Rows of broken JSON under a `max` of 10',
    host: 'express',
    route: 'rows',
    statuses: [422],
    body: (bytes) => JSON.stringify({ rows: times(bytes / 4 - 3, () => '{') }),
  },
  boundary: {
    title: 'A long multipart boundary, to another server in the process',
    host: 'other',
    route: '',
    type: `multipart/form-data; boundary=${BOUNDARY}`,
    statuses: [200],
    body: (bytes) => ''.padEnd(bytes, `\r\n${BOUNDARY}`),
  },
};

const SIZES = { '100 kB': 100_000, '1 MB': 1_000_000 };

async function attacking(attack: Attack, bytes: number): Promise<Subject> {
  const servers = await lasting('hostile', [], 0, ['--max-old-space-size=256']);
  const url = `http://127.0.0.1:${await servers.call<number>('port', attack.host)}/${attack.route}`;
  const headers = { 'content-type': attack.type ?? 'application/json', connection: 'close' };
  const body = attack.body(bytes);
  assert.ok(Math.abs(body.length / bytes - 1) < 0.1, `${attack.title} has ${body.length} bytes.`);

  async function send(): Promise<void> {
    const response = await fetch(url, { method: 'POST', headers, body });
    const { byteLength } = await response.arrayBuffer();
    assert.ok(attack.statuses.includes(response.status), `${attack.title} got a ${response.status}.`);
    assert.ok(byteLength <= 256 * 1024, `${attack.title} got an answer of ${byteLength} bytes.`);
  }
  return {
    answers: send,
    async sample() {
      const before = await servers.call<number>('cpuMilliseconds');
      await send();
      return ((await servers.call<number>('cpuMilliseconds')) - before) * 1e6;
    },
  };
}

export const hostileCases: Case[] = Object.entries(ATTACKS).map(([id, attack]) => ({
  id: `hostile/${id}`,
  title: attack.title,
  unit: 'ns',
  subjects: subjectsOf(Object.keys(SIZES), (size) => attacking(attack, SIZES[size as keyof typeof SIZES])),
  targets: Object.entries(SIZES).map(([of, bytes]) => ({
    of,
    label: `CPU time at ${of}`,
    atMost: bytes * 300,
  })),
  warmUp: 0,
  maxRounds: 7,
}));
