import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { OURS } from '../harness/case.js';
import type { Outcome, Verdict } from '../harness/outcome.js';
import { cost, ratio, verdictCells } from './format.js';
import type { Setting } from './setting.js';

const PAGE = 'docs/performance.md';
const FIGURES = /(?<=<!-- figures -->)[^]*(?=<!-- \/figures -->)/;

function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

const marked = (text: string, verdict?: Verdict): string =>
  verdict?.status === 'missed' ? `**${text}**` : text;

const costOf = ({ subjects, unit }: Outcome, name = OURS): string => cost(subjects[name].cost.median, unit);

function peerCell({ subjects, targets }: Outcome, peer: string): string {
  const verdict = targets.find(({ of }) => of === peer);
  return peer in subjects ? marked(ratio(subjects[peer].ratio!.median), verdict) : '';
}

/** One row for each workload, from its outcome in each section. */
function workloadTable(
  outcomes: readonly Outcome[],
  columns: Record<string, [string, (outcome: Outcome) => string]>,
): string {
  const names = outcomes.flatMap(({ id }) => /^valid\/(.*)/.exec(id)?.[1] ?? []);
  const cell = (name: string, section: string): Outcome =>
    outcomes.find(({ id }) => id === `${section}/${name}`)!;
  const rows = names.map((name) => [
    name,
    ...Object.values(columns).map(([section, show]) => show(cell(name, section))),
  ]);
  return table(['', ...Object.keys(columns)], rows);
}

function peers(
  section: string,
  names: Record<string, string>,
): Record<string, [string, (outcome: Outcome) => string]> {
  return Object.fromEntries(
    Object.entries(names).map(([head, peer]) => [head, [section, (outcome) => peerCell(outcome, peer)]]),
  );
}

function memoryCell(outcome: Outcome): string {
  const others = Object.entries(outcome.subjects).filter(([name]) => name !== OURS);
  const least = Math.min(...others.map(([, subject]) => subject.cost.median));
  return `${costOf(outcome)} (${cost(least, 'bytes')})`;
}

function otherRow(outcome: Outcome): string[] {
  const { title, unit, subjects, targets, notRun } = outcome;
  const judged = targets.map((target) => {
    const [label, bound] = verdictCells(target, unit);
    const show = target.over ? ratio : (value: number): string => cost(value, unit);
    return `${label} ${marked(target.figure ? show(target.figure.median) : 'not run', target)} (${bound})`;
  });
  const costs = Object.keys(subjects).map((name) => `${name} ${costOf(outcome, name)}`);
  return [title, notRun ?? (judged.length > 0 ? judged : costs).join('; ')];
}

/** Replaces the figures of the performance page. */
export async function writePage(setting: Setting, outcomes: readonly Outcome[]): Promise<void> {
  const versions = Object.entries(setting.versions).map(([name, version]) => `${name} ${version}`);
  // The first four sections have tables of their own, and the last two are only printed.
  const others = outcomes.filter(
    ({ id }) => !/^(?:valid|invalid|last|bytes)\/|\/(?:memory|instantiations)$/.test(id),
  );
  const fastest = { 'Compiled Zod': 'zod-compiled', Sury: 'sury', Ajv: 'ajv' };
  const rest = { Zod: 'zod', Valibot: 'valibot', VineJS: 'vine', 'class-validator': 'class-validator' };
  const figures = [
    `One run on ${setting.machine}, Node ${setting.node}, with ${versions.join(', ')}. A peer's time is a multiple of ours, so above 1 is in our favour. **Bold** misses its target.`,
    '## Valid input',
    'The target is 1.2× each of the first three peers. Memory is what one call allocates, with the least of those three in brackets.',
    workloadTable(outcomes, {
      Time: ['valid', costOf],
      ...peers('valid', { ...fastest, ...rest }),
      Memory: ['bytes', memoryCell],
    }),
    '## Invalid input',
    'Every path and message is read. The targets are 3× compiled Zod, and level with Sury (0.95×). Sury stops at the first fault, so it does the same work only where there is one, at the end.',
    workloadTable(outcomes, {
      'Several faults': ['invalid', costOf],
      ...peers('invalid', fastest),
      'One, at the end': ['last', costOf],
      ...peers('last', { 'Sury there': 'sury' }),
    }),
    '## Other work',
    table(['Work', 'Measured (target)'], others.map(otherRow)),
  ];
  const page = readFileSync(PAGE, 'utf8');
  if (!FIGURES.test(page)) throw new Error(`${PAGE} has lost the comments that mark its figures.`);
  const filled = page.replace(FIGURES, () => `\n\n${figures.join('\n\n')}\n\n`);
  writeFileSync(PAGE, await format(filled, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
}
