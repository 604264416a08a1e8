import { readFileSync } from 'node:fs';
import os from 'node:os';

const PEERS = [
  'zod',
  'sury',
  'typia',
  'ajv',
  '@vinejs/vine',
  'valibot',
  'class-validator',
  'nestjs-zod',
  '@nestjs/core',
  'typescript',
];

/** Where a run was made. */
export interface Setting {
  readonly machine: string;
  readonly node: string;
  readonly versions: Record<string, string>;
}

export function currentSetting(): Setting {
  const versionOf = (name: string): string =>
    JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8')).version;
  return {
    machine: `${os.availableParallelism()} cores of ${os.cpus()[0].model.trim()}, ${os.type()}`,
    node: process.versions.node,
    versions: Object.fromEntries(PEERS.map((name) => [name, versionOf(name)])),
  };
}
