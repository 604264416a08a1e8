import type { MaybePromise } from '../base/values.js';
import type { Violation } from '../definition/database.js';
import type { FullKey, FullLookup } from '../rules/database/full-lookup.js';

/** What an error tells of a `unique` look-up that is about the index which it names. */
export interface Suspicion {
  /** Whether the index is known to cover the rule's column. */
  readonly certain: boolean;
  /** Whether the record that holds the value may be one that no look-up can see. */
  readonly mayBeHidden?: boolean;
  /** Whether the error quotes this value as the duplicate. It is `undefined` where that cannot be told. */
  quotes(value: unknown): boolean | undefined;
  /** Whether the index refuses a duplicate whatever this column holds, as a global one does for any tenant. */
  disregards(key: FullKey): boolean;
}

/** Where an adapter that is not SQL keeps its `Blame`. */
export const BLAME: unique symbol = Symbol.for('nestjs-rulebase.blame');

/** Gives nothing if the violation is not about this look-up's table and first key. */
export type Blame = (violation: Violation, lookup: FullLookup) => MaybePromise<Suspicion | undefined>;
