import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import type { Outcome } from '../harness/outcome.js';
import { chartOf } from './chart.js';
import { cost, times, verdictCells } from './format.js';
import type { Setting } from './setting.js';
import { tallyOf } from './text.js';

const PAGE = 'docs/performance.md';
const CHART = 'docs/performance.svg';
const FIGURES = /(?<=<!-- figures -->)[^]*(?=<!-- \/figures -->)/;

function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

function targetsTable(outcomes: readonly Outcome[]): string {
  const rows = outcomes.flatMap(({ title, unit, targets }) =>
    targets.map((target, index) => [index === 0 ? title : '', ...verdictCells(target, unit)]),
  );
  return table(['Work', 'Figure', 'Target', 'Measured', 'Status'], rows);
}

function costsTable(outcomes: readonly Outcome[]): string {
  const rows = outcomes.map(({ title, unit, subjects, notRun }) => {
    const costs = Object.entries(subjects).map(
      ([name, subject]) => `${name} ${cost(subject.cost.median, unit)}`,
    );
    return [title, notRun ?? costs.join(', ')];
  });
  return table(['Work', 'Median cost'], rows);
}

function librariesTable(outcomes: readonly Outcome[]): string {
  const names = Object.keys(outcomes[0].subjects);
  const rows = names.map((name, index) => [
    name,
    ...outcomes.map(({ subjects, unit }) =>
      index === 0 ? cost(subjects[name].cost.median, unit) : times(subjects[name].ratio!.median),
    ),
  ]);
  return table(['', ...outcomes.map(({ id }) => id.replace('/', ' '))], rows);
}

/** Draws the chart, and replaces the figures of the performance page. */
export async function writePage(setting: Setting, outcomes: readonly Outcome[]): Promise<void> {
  const charted = outcomes.filter(({ id }) => /^(in)?valid\//.test(id));
  const versions = Object.entries(setting.versions).map(([name, version]) => `${name} ${version}`);
  const figures = [
    `One run on ${setting.machine}, Node ${setting.node}, with ${versions.join(', ')}.`,
    '![Time per validation of each library, as a multiple of this one](performance.svg)',
    "The time of one validation, and each peer's time as a multiple of it:",
    librariesTable(charted),
    '### Targets',
    tallyOf(outcomes),
    targetsTable(outcomes),
    '### Other costs',
    costsTable(outcomes.filter((outcome) => !charted.includes(outcome))),
  ];
  const page = readFileSync(PAGE, 'utf8');
  if (!FIGURES.test(page)) throw new Error(`${PAGE} has lost the comments that mark its figures.`);
  const filled = page.replace(FIGURES, () => `\n\n${figures.join('\n\n')}\n\n`);
  writeFileSync(PAGE, await format(filled, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
  writeFileSync(CHART, chartOf(charted));
}
