import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { Subject } from './subject.js';

export interface Remote extends Subject {
  call<T>(method: string, ...args: unknown[]): Promise<T>;
  close(): Promise<void>;
}

/** Runs `create(...parameters)` of a module in subjects/ in a process of its own, with these Node flags. */
export async function remote(name: string, parameters: unknown[], flags: string[] = []): Promise<Remote> {
  const child = fork(new URL('worker.js', import.meta.url), [name, JSON.stringify(parameters)], {
    // V8 shrinks the heap of a process that waits for its turn, which would slow most the one that was warmed first.
    execArgv: [...process.execArgv, '--no-memory-reducer', ...flags],
    // Answers hold dates.
    serialization: 'advanced',
    // Standard output is for the report alone.
    stdio: ['ignore', 2, 2, 'ipc'],
  });
  const exited = once(child, 'exit');

  async function reply<T>(): Promise<T> {
    const message = await Promise.race([once(child, 'message'), exited.then(() => undefined)]);
    if (!message) throw new Error(`The process for ${name} ${parameters.join(' ')} stopped.`);
    return message[0].value;
  }
  // A reply does not say what it answers, so calls wait for each other.
  let last: Promise<unknown> = Promise.resolve();
  function call<T>(method: string, ...args: unknown[]): Promise<T> {
    const answer = last.then(() => {
      child.send([method, ...args]);
      return reply<T>();
    });
    last = answer;
    return answer;
  }

  await reply();
  return {
    call,
    answers: () => call('answers'),
    sample: (milliseconds) => call('sample', milliseconds),
    async close() {
      if (child.connected) child.disconnect();
      await exited;
    },
  };
}

const kept = new Map<string, Promise<Remote>>();

/** As `remote`, but one process serves every case that asks for the same parameters and copy, until `closeLasting`. */
export function lasting(name: string, parameters: unknown[], copy = 0, flags?: string[]): Promise<Remote> {
  const key = JSON.stringify([name, parameters, copy]);
  if (!kept.has(key)) kept.set(key, remote(name, parameters, flags));
  return kept.get(key)!;
}

export async function closeLasting(): Promise<void> {
  await Promise.allSettled([...kept.values()].map(async (started) => (await started).close()));
  kept.clear();
}
