import type { Arrays, Blank } from '../definition/context.js';
import type { Services } from '../definition/services.js';

/** Bounds on the work that one input can cause. */
export interface Limits {
  /** Levels of nesting. Default: 64. */
  depth: number;
  /** Values visited. Default: 1,000,000. */
  items: number;
  /** Issues reported. Default: 1,000. */
  errors: number;
  /** The size of those issues as JSON. Default: 256 bytes for each that `errors` allows, and at least 256,000. */
  reportBytes?: number;
}

export const DEFAULT_LIMITS: Limits = { depth: 64, items: 1_000_000, errors: 1000 };

export function reportBytesOf({ errors, reportBytes }: Limits): number {
  return reportBytes ?? 256 * Math.max(errors, 1000);
}

/** What becomes of keys that have no rules. */
export type UnknownKeys = 'strip' | 'reject' | 'keep';

export type { Arrays, Blank };

/** What holds for every validation by one schema. */
export interface Settings {
  readonly services: Services;
  readonly limits: Limits;
  readonly unknown: UnknownKeys;
  readonly trim: boolean;
  readonly blank: Blank;
  readonly arrays: Arrays;
  readonly locale: string;
}

/** What one validation brings. */
export interface CallSettings extends Services {
  locale?: string;
  user?: unknown;
  request?: unknown;
  /** The input is a query, a form or the headers, where the rules say whether a value is a list. */
  form?: boolean | 'headers';
  /** Checks only the fields at these paths, which may hold `*`. The output is then not to be relied on. */
  only?: readonly string[];
  /** The record that a PATCH changes. Rules that involve several fields are judged on it, with the input laid over it. */
  stored?: object | null;
}

/** The walk calls itself for each level, so no `limits.depth` may take it past what the stack holds. */
const DEEPEST = 512;

/** How many containers the walk may go into. */
export function deepestOf({ limits }: Settings): number {
  return Math.min(limits.depth, DEEPEST);
}
