import type { Figure, Outcome, Verdict } from '../harness/outcome.js';

const UNITS = { ns: ['ns', 'µs', 'ms', 's'], bytes: ['B', 'kB', 'MB', 'GB'] };

const number = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 });

export function cost(value: number, unit: Outcome['unit']): string {
  if (unit === 'count') return number(value);
  const step = Math.max(0, Math.min(3, Math.floor(Math.log10(Math.abs(value)) / 3)));
  return `${number(value / 1000 ** step)} ${UNITS[unit][step]}`;
}

export const ratio = (value: number): string => `${number(value)}×`;

export function withSpread({ median, low, high }: Figure, show: (value: number) => string): string {
  return low === high ? show(median) : `${show(median)} (${show(low)} to ${show(high)})`;
}

/** What was judged, the target, the figure, and whether it was met. */
export function verdictCells(
  { label, over, atLeast, atMost, figure, status }: Verdict,
  unit: Outcome['unit'],
): string[] {
  const show = over ? ratio : (value: number): string => cost(value, unit);
  const bound = atLeast === undefined ? `≤ ${show(atMost!)}` : `≥ ${show(atLeast)}`;
  return [label, bound, figure ? withSpread(figure, show) : '', status];
}
