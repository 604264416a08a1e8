import type { Subject } from './subject.js';

/** The name of this library among the subjects. */
export const OURS = 'rulebase';

/** Being "level with" a peer allows for this much, which is about the noise of a quiet machine. */
export const LEVEL = 0.95;

export interface Target {
  /** The subject whose cost is judged. */
  readonly of: string;
  /** The subject by whose cost it is divided, round by round. Without one, the cost itself is judged. */
  readonly over?: string;
  readonly label: string;
  readonly atLeast?: number;
  readonly atMost?: number;
}

/** One comparison. Every cost is "lower is better". */
export interface Case {
  /** `section` or `section/workload`, by which the command line picks it. */
  readonly id: string;
  readonly title: string;
  readonly unit: 'ns' | 'bytes' | 'count';
  readonly subjects: Readonly<Record<string, (copy: number) => Promise<Subject>>>;
  readonly targets: readonly Target[];
  /** Milliseconds for each subject. A warm-up of 0 is skipped. */
  readonly warmUp?: number;
  readonly roundLength?: number;
  readonly maxRounds?: number;
  /** Multiplies the rounds of a noisy case. */
  readonly repeats?: number;
  /** How many processes each subject runs in. What V8 makes of the same code differs from one to the next. */
  readonly copies?: number;
  /** Says why the case cannot run here, if it cannot. */
  obstacle?(): Promise<string | undefined>;
}

/** How many times as fast as each peer this library must be. */
export function fasterThan(factors: Record<string, number>): Target[] {
  return Object.entries(factors).map(([peer, atLeast]) => ({
    of: peer,
    over: OURS,
    label: `speed against ${peer}`,
    atLeast,
  }));
}

export function subjectsOf(
  names: readonly string[],
  start: (name: string, copy: number) => Promise<Subject>,
): Case['subjects'] {
  return Object.fromEntries(names.map((name) => [name, (copy: number) => start(name, copy)]));
}
