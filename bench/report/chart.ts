import { OURS } from '../harness/case.js';
import type { Outcome } from '../harness/outcome.js';
import { cost, times } from './format.js';

const COLUMNS = 3;
const PANEL = { width: 320, label: 104, bars: 150, top: 34, row: 21, gap: 16 };
const HEADER = 40;

function panel({ title, unit, subjects }: Outcome, widthOf: (ratio: number) => number): string[] {
  const rows = Object.entries(subjects).sort(([, a], [, b]) => a.ratio!.median - b.ratio!.median);
  const bars = rows.map(([name, subject], index) => {
    const { median, low, high } = subject.ratio!;
    const y = PANEL.top + index * PANEL.row;
    const x = (ratio: number): number => PANEL.label + widthOf(ratio);
    const ours = name === OURS;
    return [
      `<g${ours ? ' font-weight="bold"' : ''}>`,
      `<text x="${PANEL.label - 6}" y="${y + 11}" text-anchor="end">${name}</text>`,
      `<rect x="${PANEL.label}" y="${y}" width="${widthOf(median)}" height="14" fill="${ours ? '#d6285a' : '#a9b4c2'}"/>`,
      `<path d="M${x(low)} ${y + 7}H${x(high)}" stroke="#1f2328"/>`,
      `<text x="${x(high) + 5}" y="${y + 11}">${ours ? cost(subject.cost.median, unit) : times(median)}</text>`,
      '</g>',
    ].join('');
  });
  return [`<text x="12" y="20" font-weight="bold">${title}</text>`, ...bars];
}

/** One panel of bars for each outcome, all on one logarithmic scale. */
export function chartOf(outcomes: readonly Outcome[]): string {
  const ratios = outcomes.flatMap(({ subjects }) => Object.values(subjects).map(({ ratio }) => ratio!));
  const least = Math.min(...ratios.map(({ low }) => low)) / 2;
  const most = Math.max(...ratios.map(({ high }) => high));
  const widthOf = (ratio: number): number =>
    Math.round((PANEL.bars * Math.log(ratio / least)) / Math.log(most / least));

  const panelHeight = PANEL.top + Object.keys(outcomes[0].subjects).length * PANEL.row + PANEL.gap;
  const width = COLUMNS * PANEL.width;
  const height = HEADER + Math.ceil(outcomes.length / COLUMNS) * panelHeight;
  const panels = outcomes.flatMap((outcome, index) => [
    `<g transform="translate(${(index % COLUMNS) * PANEL.width} ${HEADER + Math.floor(index / COLUMNS) * panelHeight})">`,
    ...panel(outcome, widthOf),
    '</g>',
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" font-family="sans-serif" font-size="12" fill="#1f2328">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    `<text x="12" y="26" font-size="15">Time per validation as a multiple of ${OURS}'s. Shorter is faster; the scale is logarithmic; lines show the spread.</text>`,
    ...panels,
    '</svg>\n',
  ].join('\n');
}
