// Runs a command beside a MongoDB server of its own, whose address it finds in MONGODB_URL.
// Usage: node scripts/with-mongod.mjs <command> [arguments]
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import mongoose from 'mongoose';

const HOST = '127.0.0.1';

async function freePort() {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function until(isReady, what) {
  for (let tries = 0; !(await isReady()); tries++) {
    if (tries === 600 || mongod.exitCode !== null) throw new Error(`mongod did not ${what}.\n${log()}`);
    await sleep(100);
  }
}

/** Transactions need a replica set, even one of a single node. */
async function startReplicaSet() {
  await until(() => log().includes('Waiting for connections'), 'start');
  const client = await new mongoose.mongo.MongoClient(url).connect();
  try {
    const admin = client.db('admin');
    await admin.command({
      replSetInitiate: { _id: 'tests', members: [{ _id: 0, host: `${HOST}:${port}` }] },
    });
    await until(async () => (await admin.command({ hello: 1 })).isWritablePrimary, 'become the primary');
  } finally {
    await client.close();
  }
}

if (spawnSync('mongod', ['--version']).error) {
  console.error(
    'mongod is not on the PATH. `micromamba create -p DIR -c conda-forge mongodb` puts it in DIR/bin.',
  );
  process.exit(1);
}

const [command, ...args] = process.argv.slice(2);
const folder = mkdtempSync(path.join(tmpdir(), 'rulebase-mongod-'));
const logFile = path.join(folder, 'log');
const log = () => readFileSync(logFile, { encoding: 'utf8', flag: 'a+' });
const port = await freePort();
const url = `mongodb://${HOST}:${port}/?directConnection=true`;
const mongod = spawn('mongod', [
  ...['--dbpath', folder, '--logpath', logFile, '--logappend', '--replSet', 'tests'],
  ...['--bind_ip', HOST, '--port', port, '--nounixsocket', '--wiredTigerCacheSizeGB', '0.25'],
]);
const stopped = once(mongod, 'exit');
try {
  await startReplicaSet();
  const child = spawn(command, args, { stdio: 'inherit', env: { ...process.env, MONGODB_URL: url } });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => child.kill(signal));
  process.exitCode = (await once(child, 'exit'))[0] ?? 1;
} finally {
  // Its data is thrown away, so there is nothing for an orderly shutdown to save.
  mongod.kill('SIGKILL');
  await stopped;
  rmSync(folder, { recursive: true, force: true });
}
