import type { Segment } from '../base/path.js';
import type { RuleContext } from '../definition/context.js';
import type { Check, PlanNode } from '../plan/node.js';
import type { CallSettings, Settings } from './settings.js';

/** A failed check, before it has any text. */
export interface Failure {
  readonly check: Check;
  readonly context: RuleContext;
  /** Where it is reported; `context.rows` fills its wildcards. */
  readonly segments: readonly Segment[];
  /** The message that `Rule.message` or a closure gave. */
  readonly text: string | undefined;
  /** Its place among the failures, so that a slow answer is still listed with its field. */
  readonly order: number;
}

/** Work that is waiting for a promise or a batch. */
export interface Backlog {
  /** How much has ever been added. */
  readonly size: number;
  readonly isBusy: boolean;
  settle(): Promise<void>;
}

/** What an attempt at one alternative of `anyOf` has in common with the validation around it. */
export interface Shared {
  backlog: Backlog | undefined;
  memo: Map<unknown, unknown> | undefined;
  /** For keys that are objects, which may be parts of a plan that was made for one row. */
  weakMemo: WeakMap<object, unknown> | undefined;
}

/** The walk calls itself for each level, so no `limits.depth` may take it past what the stack holds. */
const DEEPEST = 512;

/** How many containers the walk may go into. */
export function deepestOf({ limits }: Settings): number {
  return Math.min(limits.depth, DEEPEST);
}

/**
 * The state of one validation. One is made for every input, so its fields are only declared: defining
 * them before the constructor runs would write each twice.
 */
export class Run {
  declare private given: unknown;
  /** What has yet to be done to the input before it is read. */
  declare pending: ((run: Run, input: unknown) => unknown) | undefined;
  declare readonly plan: PlanNode;
  declare readonly settings: Settings;
  declare readonly call: CallSettings | undefined;
  /** How many more values may be visited. */
  declare left: number;
  declare failures: Failure[] | undefined;
  declare private state: Shared | undefined;
  /** Counts failures and waits. */
  declare clock: number;
  /** Counts the parts of the output that had to wait for an answer, so that another walk must build it. */
  declare late: number;
  /** What `anyOf` and transforms came to, by place, for that walk. */
  declare settled: Map<string, unknown> | undefined;
  /** Whether this is such a walk, which checks nothing. */
  declare replaying: boolean;
  /** Whether this is an attempt at one option of `anyOf`, which its first failure ends. */
  declare isTrial: boolean;

  constructor(input: unknown, plan: PlanNode, settings: Settings, call: CallSettings | undefined) {
    this.given = input;
    this.pending = undefined;
    this.plan = plan;
    this.settings = settings;
    this.call = call;
    this.left = settings.limits.items;
    this.failures = undefined;
    this.state = undefined;
    this.clock = 0;
    this.late = 0;
    this.settled = undefined;
    this.replaying = this.isTrial = false;
  }

  get shared(): Shared {
    return (this.state ??= { backlog: undefined, memo: undefined, weakMemo: undefined });
  }

  get backlog(): Backlog | undefined {
    return this.state?.backlog;
  }

  /** As the rules read it: tidied, and prepared by a DTO. Generated code seldom needs that, so it is put off. */
  get input(): unknown {
    if (this.pending !== undefined) this.input = this.pending(this, this.given);
    return this.given;
  }

  set input(input: unknown) {
    this.given = input;
    this.pending = undefined;
  }

  get deepest(): number {
    return deepestOf(this.settings);
  }

  /** Grows whenever something is left waiting. */
  get waits(): number {
    return this.late + (this.backlog?.size ?? 0);
  }

  /** Whether one more failure than `limits.errors` is known, so that no more need be kept. */
  get isFull(): boolean {
    return this.failures !== undefined && this.failures.length > this.settings.limits.errors;
  }

  record(
    check: Check,
    context: RuleContext,
    segments: readonly Segment[],
    text?: string,
    order?: number,
  ): void {
    const failure = { check, context, segments, text: check.message ?? text, order: order ?? this.clock++ };
    if (this.failures === undefined) this.failures = [failure];
    else if (!this.isFull) this.failures.push(failure);
  }

  /** One value per key for the whole validation. */
  memo<T>(key: unknown, create: () => T): T {
    const { shared } = this;
    const isObject = typeof key === 'function' || (typeof key === 'object' && key !== null);
    const memo = (isObject ? (shared.weakMemo ??= new WeakMap()) : (shared.memo ??= new Map())) as Map<
      unknown,
      unknown
    >;
    let value = memo.get(key) as T | undefined;
    if (value === undefined && !memo.has(key)) memo.set(key, (value = create()));
    return value as T;
  }

  settle(place: string, outcome: unknown): void {
    (this.settled ??= new Map()).set(place, outcome);
  }

  /** A run with failures of its own. */
  fork(call = this.call): Run {
    const fork = new Run(this.input, this.plan, this.settings, call);
    fork.state = this.shared;
    fork.left = this.left;
    fork.isTrial = true;
    return fork;
  }
}
