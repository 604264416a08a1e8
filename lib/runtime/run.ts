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
  /** The message that a closure gave. */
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
  readonly memo: Map<unknown, unknown>;
}

/**
 * The state of one validation. One is made for every input, so its fields are only declared: defining
 * them before the constructor runs would write each twice.
 */
export class Run {
  declare readonly input: unknown;
  declare readonly plan: PlanNode;
  declare readonly settings: Settings;
  declare readonly call: CallSettings | undefined;
  /** How many more values may be visited. */
  declare left: number;
  declare failures: Failure[] | undefined;
  declare private state: Shared | undefined;
  /** Counts failures and waits. */
  declare clock: number;
  /** Whether part of the output had to wait for an answer, so that a second walk must build it. */
  declare late: boolean;
  /** What each `anyOf` came to, by path, for that second walk. */
  declare chosen: Map<string, unknown> | undefined;
  /** Whether this is that second walk, which checks nothing. */
  declare replaying: boolean;

  constructor(input: unknown, plan: PlanNode, settings: Settings, call: CallSettings | undefined) {
    this.input = input;
    this.plan = plan;
    this.settings = settings;
    this.call = call;
    this.left = settings.limits.items;
    this.failures = undefined;
    this.state = undefined;
    this.clock = 0;
    this.late = false;
    this.chosen = undefined;
    this.replaying = false;
  }

  get shared(): Shared {
    return (this.state ??= { backlog: undefined, memo: new Map() });
  }

  get backlog(): Backlog | undefined {
    return this.state?.backlog;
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
    const failure = { check, context, segments, text, order: order ?? this.clock++ };
    if (this.failures === undefined) this.failures = [failure];
    else if (!this.isFull) this.failures.push(failure);
  }

  /** A run with failures of its own. */
  fork(): Run {
    const fork = new Run(this.input, this.plan, this.settings, this.call);
    fork.state = this.shared;
    fork.left = this.left;
    return fork;
  }
}
