import { execFile, fork } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';

export const checkout = fileURLToPath(new URL('../..', import.meta.url));

// A user's shell has neither the checkout's commands nor what `npm run` and Vitest set.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package|config_local|config_ignore_scripts)|NODE_(ENV|PATH)|VITEST)/.test(name),
    ),
  ),
  PATH: process.env
    .PATH!.split(path.delimiter)
    .filter((folder) => !folder.startsWith(checkout))
    .join(path.delimiter),
};

/** Gives a command's standard output, or rejects with all that it printed. */
export function run(cwd: string, command: string, ...args: string[]) {
  return new Promise<string>((resolve, reject) => {
    execFile(command, args, { cwd, env, maxBuffer: Infinity }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
  });
}

/** Commits the working tree to a new repository, so that uncommitted changes are tested too, and gives its URL. */
export async function gitUrlIn(folder: string) {
  const repository = path.join(folder, 'repository');
  const files = await run(checkout, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of files.split('\0').filter((file) => file && existsSync(path.join(checkout, file)))) {
    cpSync(path.join(checkout, file), path.join(repository, file));
  }
  const git = (...args: string[]) =>
    run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args);
  await git('init');
  await git('add', '.');
  await git('commit', '--no-gpg-sign', '-m', 'The working tree');
  return `git+${pathToFileURL(repository)}`;
}

/** Packs the checkout's build as it is. */
export async function tarballIn(folder: string) {
  const printed = await run(checkout, 'npm', 'pack', '--ignore-scripts', '--pack-destination', folder);
  return path.join(folder, printed.trim().split('\n').at(-1)!);
}

const INSTALL = ['install', '--no-audit', '--no-fund', '--prefer-offline'];

export const install = (app: string, ...packages: string[]) =>
  run(app, 'npm', ...INSTALL, '--ignore-scripts', ...packages);

/** Installs as a user would, with scripts allowed, and gives the scripts that npm ran as "package event". */
export async function scriptsOfInstalling(app: string, source: string) {
  const logs = path.join(app, 'npm-logs');
  await run(app, 'npm', ...INSTALL, '--logs-dir', logs, source);
  const text = readdirSync(logs).map((file) => readFileSync(path.join(logs, file), 'utf8'));
  const lines = text.join('').matchAll(/ info run (\S+)@\S+ (\w+)/g);
  return {
    logs: text.length,
    scripts: [...new Set([...lines].map(([, name, event]) => `${name} ${event}`))],
  };
}

/** Makes a project of app/, with these fields in its package.json. */
export async function createApp(app: string, manifest: object, packages: string[]) {
  mkdirSync(app);
  cpSync(fileURLToPath(new URL('app', import.meta.url)), app, { recursive: true });
  writeFileSync(path.join(app, 'package.json'), JSON.stringify({ name: 'app', private: true, ...manifest }));
  await install(app, ...packages);
  return app;
}

/** Starts a built app until the test ends, and gives its URL. */
export async function start(app: string) {
  // With SWC, Nest 11 keeps the `src` folder.
  const main = existsSync(path.join(app, 'dist/src')) ? 'dist/src/main.js' : 'dist/main.js';
  const child = fork(main, { cwd: app, env, execArgv: [] });
  const exited = once(child, 'exit');
  onTestFinished(async () => {
    child.kill();
    await exited;
  });
  const [url] = await Promise.race([once(child, 'message'), exited]);
  if (typeof url !== 'string') throw new Error(`The app stopped with code ${url}.`);
  return url;
}

/** Starts a built app, and gives a function that posts to it. */
export async function serve(app: string) {
  const url = await start(app);
  return async (route: string, body: object, headers = {}) => {
    const request =
      body instanceof FormData
        ? { body, headers }
        : { body: JSON.stringify(body), headers: { 'content-type': 'application/json', ...headers } };
    const response = await fetch(url + route, { method: 'POST', ...request });
    return { status: response.status, body: (await response.json()) as { errors: Record<string, string[]> } };
  };
}
