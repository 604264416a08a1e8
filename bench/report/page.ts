import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { OURS } from '../harness/case.js';
import type { Outcome } from '../harness/outcome.js';
import { FASTEST, OTHERS } from '../sections/libraries.js';
import { cost, ratio } from './format.js';
import type { Setting } from './setting.js';

const PAGES = ['docs/performance.md', 'docs/details/performance.md'];

const NAMES: Record<string, string> = {
  'zod-compiled': 'Compiled Zod',
  zod: 'Zod',
  sury: 'Sury',
  ajv: 'Ajv',
  valibot: 'Valibot',
  vine: 'VineJS',
  unvalidated: 'No validation',
};

function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

const costOf = ({ subjects, unit }: Outcome, name = OURS): string => cost(subjects[name].cost.median, unit);

/** This library's cost, and each peer's as a multiple of it. */
function peerTable(outcomes: readonly Outcome[], peers: readonly string[]): string {
  const rows = outcomes.map((outcome) => [
    outcome.id.split('/').slice(1).join(', '),
    costOf(outcome),
    ...peers.map((peer) => (peer in outcome.subjects ? ratio(outcome.subjects[peer].ratio!.median) : '')),
  ]);
  return table(['', 'This library', ...peers.map((peer) => NAMES[peer] ?? peer)], rows);
}

/** Each subject's own cost. */
function costTable(outcomes: readonly Outcome[]): string {
  const names = Object.keys(outcomes[0].subjects);
  const rows = outcomes.map((outcome) => [outcome.title, ...names.map((name) => costOf(outcome, name))]);
  return table(['', ...names.map((name) => (name === OURS ? 'This library' : name))], rows);
}

function otherRow(outcome: Outcome): string[] {
  const costs = Object.keys(outcome.subjects).map((name) => `${name}: ${costOf(outcome, name)}`);
  return [outcome.title, outcome.notRun === undefined ? costs.join('; ') : 'not run'];
}

/** The geometric mean of the ratios to the fastest peer. `patch` would outweigh the rest. */
function meanLead(outcomes: readonly Outcome[]): number {
  const leads = outcomes
    .filter(({ id }) => id.startsWith('valid/') && id !== 'valid/patch')
    .map(({ subjects }) => Math.min(...FASTEST.map((peer) => subjects[peer]?.ratio?.median ?? Infinity)));
  return Math.exp(leads.reduce((sum, lead) => sum + Math.log(lead), 0) / leads.length);
}

/** The text that goes between each pair of comments such as `<!-- valid -->` and `<!-- /valid -->`. */
function figuresOf(
  { machine, node, versions }: Setting,
  outcomes: readonly Outcome[],
): Record<string, string> {
  const rest = new Set(outcomes);
  const section = (name: string): Outcome[] =>
    outcomes.filter((outcome) => outcome.id.startsWith(`${name}/`) && rest.delete(outcome));
  const peers = Object.entries(versions).map(([name, version]) => `${name} ${version}`);
  const mean = `Against the fastest peer of each row, the geometric mean without \`patch\` is ${ratio(meanLead(outcomes))}.`;
  return {
    setting: `One run on ${machine}, Node ${node}, with ${peers.join(', ')}.`,
    valid: `${peerTable(section('valid'), FASTEST)}\n\n${mean}`,
    http: peerTable(section('http'), ['unvalidated', 'nestjs-zod', 'ValidationPipe']),
    boot: costTable(section('boot')),
    hostile: costTable(section('hostile')),
    others: peerTable(section('others'), OTHERS),
    invalid: peerTable(section('invalid'), ['zod-compiled', 'ajv']),
    last: peerTable(section('last'), ['sury']),
    rest: table(['Work', 'Cost'], [...rest].map(otherRow)),
  };
}

/** Replaces the figures of the pages on performance. */
export async function writePages(setting: Setting, outcomes: readonly Outcome[]): Promise<void> {
  const figures = new Map(Object.entries(figuresOf(setting, outcomes)));
  for (const page of PAGES) {
    const filled = readFileSync(page, 'utf8').replace(
      /<!-- (\w+) -->[^]*?<!-- \/\1 -->/g,
      (_whole, name: string) => {
        const text = figures.get(name);
        figures.delete(name);
        return `<!-- ${name} -->\n\n${text}\n\n<!-- /${name} -->`;
      },
    );
    writeFileSync(page, await format(filled, { ...(await resolveConfig(page)), filepath: page }));
  }
  if (figures.size > 0) throw new Error(`The pages have no place for: ${[...figures.keys()].join(', ')}.`);
}
