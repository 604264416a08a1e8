import { RuleDefinitionError } from '../core/definition-error.js';
import type { AnyRule, BatchItem } from '../definition/rule.js';
import type { Backlog, Run } from './run.js';

/** A field that goes on once a check has its answer. */
export interface Waiter extends BatchItem<unknown> {
  resume(answer: unknown): void;
}

/**
 * Runs the waiting work of one validation in waves. Batches go last, when no promise is left that could
 * bring them another value, so each asks its question once.
 */
class Waves implements Backlog {
  size = 0;
  private waiters: Waiter[] = [];
  private answers: Promise<unknown>[] = [];
  private batches = new Map<AnyRule, Waiter[]>();
  private readonly conclusions: (() => void)[] = [];

  await(answer: PromiseLike<unknown>, waiter: Waiter): void {
    const promise = Promise.resolve(answer);
    // The walk may yet end in a refusal, and then nobody would hear a rejection.
    promise.catch(ignore);
    this.size++;
    this.answers.push(promise);
    this.waiters.push(waiter);
  }

  batch(rule: AnyRule, waiter: Waiter): void {
    const waiters = this.batches.get(rule);
    this.size++;
    if (waiters === undefined) this.batches.set(rule, [waiter]);
    else waiters.push(waiter);
  }

  /** Work for when every answer is in, done in the order given. */
  conclude(conclusion: () => void): void {
    this.conclusions.push(conclusion);
  }

  async settle(): Promise<void> {
    while (this.waiters.length > 0 || this.batches.size > 0) {
      const { waiters, answers, batches } = this;
      if (waiters.length > 0) {
        this.waiters = [];
        this.answers = [];
        for (let index = 0; index < waiters.length; index++) waiters[index].resume(await answers[index]);
        continue;
      }
      this.batches = new Map();
      // One after another, since a transaction has a single connection.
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
    for (const conclusion of this.conclusions) conclusion();
  }
}

function ignore(): void {}

export function backlogOf(run: Run): Waves {
  return (run.shared.backlog ??= new Waves()) as Waves;
}
