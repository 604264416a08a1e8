import { fork } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { post } from './apps.js';
import { engines, Sandbox } from './engines.js';

async function start({ options }: Sandbox) {
  const child = fork(fileURLToPath(new URL('race-app.ts', import.meta.url)), {
    execArgv: ['--import', 'tsx'],
    env: { ...process.env, DATA_SOURCE: JSON.stringify(options) },
  });
  const exited = once(child, 'exit');
  onTestFinished(async () => {
    child.kill();
    await exited;
  });
  const [url] = await Promise.race([once(child, 'message'), exited]);
  expect(url).toMatch(/^http/);
  return { child, url: url as string };
}

describe.each(engines)('a race on %s', (engine) => {
  const box = new Sandbox(engine);

  it('gives 50 sign-ups with one email one 201 and forty-nine 422s', async () => {
    const apps = [await start(box)];
    if (engine !== 'sqlite') apps.push(await start(box));
    let passed = 0;
    for (const { child } of apps) {
      child.on('message', () => ++passed === 50 && apps.forEach((app) => app.child.send('write')));
    }

    const signUp = (index: number) => post(apps[index % apps.length].url, { email: 'first@example.com' });
    const responses = await Promise.all(Array.from({ length: 50 }, (_, index) => signUp(index)));
    const latecomer = await signUp(0);

    expect(passed).toBe(50);
    expect(latecomer).toMatchObject({ status: 422, body: { errors: { email: [expect.any(String)] } } });
    expect(responses.filter(({ status }) => status !== 201)).toEqual(Array(49).fill(latecomer));
  }, 180_000);
});
