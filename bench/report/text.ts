import type { Outcome } from '../harness/outcome.js';
import { cost, ratio, verdictCells, withSpread } from './format.js';

function columns(rows: string[][]): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  return rows.map((row) =>
    `  ${row.map((cell, column) => cell.padEnd(width(column))).join('   ')}`.trimEnd(),
  );
}

export function textOf({ id, title, unit, subjects, targets, notRun }: Outcome): string {
  const costs = Object.entries(subjects).map(([name, subject]) => [
    name,
    cost(subject.cost.median, unit),
    subject.ratio ? withSpread(subject.ratio, ratio) : '',
  ]);
  const verdicts = targets
    .map((target) => verdictCells(target, unit))
    .map((cells) => [cells.pop()!, ...cells]);
  return [`${title} [${id}]`, ...(notRun ? [`  ${notRun}`] : columns(costs)), ...columns(verdicts), ''].join(
    '\n',
  );
}

export function tallyOf(outcomes: readonly Outcome[]): string {
  const statuses = outcomes.flatMap(({ targets }) => targets.map(({ status }) => status));
  const counts = ['met', 'missed', 'not run'].map(
    (one) => `${statuses.filter((s) => s === one).length} ${one}`,
  );
  return `Targets: ${counts.join(', ')}.`;
}
