import { type Case, OURS, type Target } from './case.js';
import type { Samples } from './race.js';

/** A median, and the bounds of the middle half of the rounds. */
export interface Figure {
  readonly median: number;
  readonly low: number;
  readonly high: number;
}

export interface Verdict extends Target {
  readonly figure?: Figure;
  readonly status: 'met' | 'missed' | 'not run';
}

export interface Outcome extends Pick<Case, 'id' | 'title' | 'unit'> {
  /** `ratio` is the subject's cost over this library's. */
  readonly subjects: Record<string, { cost: Figure; ratio?: Figure; samples: number[] }>;
  readonly targets: readonly Verdict[];
  readonly notRun?: string;
}

function figureOf(values: readonly number[]): Figure {
  const sorted = values.toSorted((a, b) => a - b);
  const quantile = (share: number): number => {
    const place = share * (sorted.length - 1);
    const below = sorted[Math.floor(place)];
    return below + (sorted[Math.ceil(place)] - below) * (place % 1);
  };
  return { median: quantile(0.5), low: quantile(0.25), high: quantile(0.75) };
}

function measure(samples: Samples, of: string, over?: string): Figure | undefined {
  if (!samples[of] || (over && !samples[over])) return undefined;
  return figureOf(samples[of].map((cost, round) => (over ? cost / samples[over][round] : cost)));
}

function judge(target: Target, samples: Samples): Verdict {
  const { of, over, atLeast = -Infinity, atMost = Infinity } = target;
  const figure = measure(samples, of, over);
  if (!figure) return { ...target, status: 'not run' };
  return {
    ...target,
    figure,
    status: figure.median >= atLeast && figure.median <= atMost ? 'met' : 'missed',
  };
}

export function outcomeOf({ id, title, unit, targets }: Case, samples: Samples, notRun?: string): Outcome {
  const subjects = Object.entries(samples).map(([name, costs]) => [
    name,
    { cost: figureOf(costs), ratio: measure(samples, name, OURS), samples: costs },
  ]);
  const verdicts = targets.map((target) => judge(target, samples));
  return { id, title, unit, subjects: Object.fromEntries(subjects), targets: verdicts, notRun };
}
