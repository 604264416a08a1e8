// Holds the engine to verdicts recorded from Laravel. Usage: npm run conformance -- [rule ...]
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile, type CompileOptions, type RuleSet } from '../lib/core.js';
import { Registry } from '../lib/plan/registry.js';
import { allRules } from '../lib/rules/index.js';

interface Case {
  group: string;
  rules: Record<string, string | string[]>;
  data: unknown;
  failed: Record<string, string[]>;
  now?: string;
  zone?: string;
  differs?: string[];
}

/** Whether a double would change digits before the point. Worked out apart from the engine, so that it cannot excuse itself. */
function wouldRound(value: unknown): boolean {
  const whole = typeof value === 'string' ? /^[+-]?(\d+)(?:\.\d*)?$/.exec(value)?.[1] : undefined;
  return whole !== undefined && BigInt(whole) !== BigInt(Math.trunc(Math.abs(Number(value))));
}

/** Departures that no recorded case is tagged with, each with its reason in docs/differences.md. */
const ACCIDENTS: Record<string, (entry: Case) => boolean> = {
  'in_array-any-depth': ({ group, data }) =>
    group === 'ValidateInArray' && JSON.stringify(data).includes('"bar":[{"0":{"id"'),
  'never-rounded': ({ rules, data }) =>
    Object.entries(rules).some(
      ([path, field]) =>
        /\bnumeric\b/i.test(String(field)) && wouldRound((data as Record<string, unknown>)[path]),
    ),
};

const AS_LARAVEL: CompileOptions = { trim: true, blank: 'null', arrays: 'keyed' };

/** The tags that those options remove. */
const REMOVED = ['array-is-list', 'boolean-words', 'everyday-email'];

const NO_CODEGEN = '--disallow-code-generation-from-strings';
const folder = process.env.CONFORMANCE_DIR ?? join(import.meta.dirname, '../../shared/conformance');
const wanted = process.argv.slice(2);
const registry = new Registry([allRules]);

function readCases(): Case[] {
  const files = readdirSync(folder).filter((name) => name.endsWith('.jsonl'));
  const lines = files.flatMap((name) => readFileSync(join(folder, name), 'utf8').split('\n'));
  return lines.filter((line) => line !== '').map((line) => JSON.parse(line) as Case);
}

function ruleNames({ rules }: Case): Set<string> {
  const pieces = Object.values(rules).flatMap((field) => (Array.isArray(field) ? field : field.split('|')));
  const names = pieces.filter(Boolean).map((piece) => {
    try {
      return registry.find(piece.split(/[:|]/)[0]).name;
    } catch {
      return '(unknown)';
    }
  });
  return new Set(names);
}

function toText(pairs: string[]): string {
  return [...new Set(pairs)].sort().join(', ') || 'valid';
}

async function verdictOf(
  { rules, data, now = '2026-12-21T10:40:00Z', zone }: Case,
  options: CompileOptions = {},
): Promise<string> {
  try {
    const result = await compile(rules as RuleSet, {
      ...options,
      now: () => new Date(now),
      timezone: zone,
    }).validate(data);
    return toText(result.valid ? [] : result.errors.issues.map(({ path, rule }) => `${path}:${rule}`));
  } catch (error) {
    return String(error);
  }
}

/** Whether Laravel's middleware would leave the input as it is, so that the recorded verdict is also an HTTP app's. */
function isTidy(value: unknown): boolean {
  if (typeof value === 'string') return !/^$|^[\s\p{C}]|[\s\p{C}]$/u.test(value);
  return typeof value !== 'object' || value === null || Object.values(value).every(isTidy);
}

function expectedOf({ failed }: Case): string {
  return toText(Object.entries(failed).flatMap(([path, rules]) => rules.map((rule) => `${path}:${rule}`)));
}

async function agrees(entry: Case, options?: CompileOptions): Promise<boolean> {
  const [expected, actual] = [expectedOf(entry), await verdictOf(entry, options)];
  if (actual !== expected) {
    const given = `${JSON.stringify(entry.rules)} on ${JSON.stringify(entry.data)}`;
    console.log(`MISS ${given}\n  Laravel: ${expected}\n  here:    ${actual}`);
  }
  return actual === expected;
}

async function judgeAll(): Promise<boolean> {
  const tally = new Map<string, { passed: number; failed: number }>();
  const total = { passed: 0, failed: 0, skipped: 0 };
  const asLaravel = { passed: 0, failed: 0 };
  for (const entry of readCases()) {
    const names = ruleNames(entry);
    if (wanted.length > 0 && !wanted.some((name) => names.has(name))) continue;
    const accident = Object.keys(ACCIDENTS).find((name) => ACCIDENTS[name](entry));
    if (accident !== undefined) console.log(`skipped: ${accident}`);
    const isAlike = entry.differs?.every((tag) => REMOVED.includes(tag)) ?? true;
    if (accident === undefined && isAlike && isTidy(entry.data))
      asLaravel[(await agrees(entry, AS_LARAVEL)) ? 'passed' : 'failed']++;
    if (entry.differs !== undefined || accident !== undefined) {
      total.skipped++;
      continue;
    }
    const outcome = (await agrees(entry)) ? 'passed' : 'failed';
    total[outcome]++;
    for (const name of names)
      tally.set(name, tally.get(name) ?? { passed: 0, failed: 0 }).get(name)![outcome]++;
  }
  for (const [name, { passed, failed }] of [...tally].sort(([a], [b]) => a.localeCompare(b))) {
    console.log(
      `${name.padEnd(24)} passed ${String(passed).padStart(4)}  failed ${String(failed).padStart(3)}`,
    );
  }
  console.log(`${total.passed} passed, ${total.failed} failed, ${total.skipped} skipped`);
  console.log(`With ${JSON.stringify(AS_LARAVEL)}: ${asLaravel.passed} passed, ${asLaravel.failed} failed`);
  return total.failed + asLaravel.failed === 0 && total.passed > 0;
}

const interpreted = process.execArgv.includes(NO_CODEGEN);
console.log(interpreted ? '\nWith code generation forbidden' : 'With generated code');
const passed = await judgeAll();
const again = [NO_CODEGEN, ...process.execArgv, ...process.argv.slice(1)];
const passedAgain = interpreted || spawnSync(process.execPath, again, { stdio: 'inherit' }).status === 0;
process.exitCode = passed && passedAgain ? 0 : 1;
