import { RuleDefinitionError } from '../base/definition-error.js';
import type { AnyRule, BatchItem } from '../definition/rule.js';
import type { Backlog, Run } from './run.js';

/** A field that goes on once a check has its answer. */
export interface Waiter extends BatchItem<unknown> {
  resume(answer: unknown): void;
}

/** A check that has not been asked yet, because too many others are waiting. */
export interface Postponed {
  start(): void;
}

// A list of a million rows must not start a million requests, nor hold what each of them needs.
const MAX_PROMISES = 1024;
const MAX_BATCHED = 200_000;

function ignore(): void {}

/**
 * Runs the waiting work of one validation in waves. Batches go last, when no promise is left that could
 * bring them another value, so each asks its question once.
 */
class Waves implements Backlog {
  size = 0;
  private waiters: Waiter[] = [];
  private answers: Promise<unknown>[] = [];
  private batches: Map<AnyRule, Waiter[]> | undefined;
  private batched = 0;
  private readonly postponed: (Postponed | undefined)[] = [];
  private started = 0;
  private readonly conclusions: (() => void)[] = [];

  get isBusy(): boolean {
    return this.waiters.length >= MAX_PROMISES || this.batched >= MAX_BATCHED;
  }

  await(answer: PromiseLike<unknown>, waiter: Waiter): void {
    const promise = Promise.resolve(answer);
    // The walk may yet end in a refusal, and then nobody would hear a rejection.
    promise.catch(ignore);
    this.size++;
    this.answers.push(promise);
    this.waiters.push(waiter);
  }

  batch(rule: AnyRule, waiter: Waiter): void {
    const waiters = (this.batches ??= new Map()).get(rule);
    this.size++;
    this.batched++;
    if (waiters === undefined) this.batches.set(rule, [waiter]);
    else waiters.push(waiter);
  }

  postpone(check: Postponed): void {
    this.size++;
    this.postponed.push(check);
  }

  /** Work for when every answer is in, done in the order given. */
  conclude(conclusion: () => void): void {
    this.conclusions.push(conclusion);
  }

  async settle(): Promise<void> {
    for (; this.waiters.length > 0 || this.batches !== undefined; this.startPostponed()) {
      const { waiters, answers } = this;
      if (waiters.length === 0) await this.askBatches();
      else {
        this.waiters = [];
        this.answers = [];
        for (let index = 0; index < waiters.length; index++) waiters[index].resume(await answers[index]);
      }
    }
    for (const conclusion of this.conclusions.splice(0)) conclusion();
  }

  /** One after another, since a transaction has a single connection. */
  private async askBatches(): Promise<void> {
    const batches = this.batches ?? [];
    this.batches = undefined;
    this.batched = 0;
    for (const [rule, items] of batches) {
      const verdicts = await rule.passesAll?.(items);
      if (verdicts?.length !== items.length) {
        throw new RuleDefinitionError(
          `passesAll() of rule "${rule.name}" must give one verdict for each item.`,
        );
      }
      items.forEach((item, index) => item.resume(verdicts[index]));
    }
  }

  private startPostponed(): void {
    while (this.started < this.postponed.length && !this.isBusy) {
      this.postponed[this.started]?.start();
      this.postponed[this.started++] = undefined;
    }
  }
}

export function backlogOf(run: Run): Waves {
  return (run.shared.backlog ??= new Waves()) as Waves;
}
