import { EACH, formatPath, type Segment } from '../../base/path.js';
import type { FieldRef, RuleContext } from '../../definition/context.js';

/** The values that a rule holds each row against. */
export interface RowsRef {
  readonly ref: FieldRef;
  /** How many of its wildcards mean the field's own row. */
  readonly pinned: number;
  /** The same for every rule that asks the same question, as `Rule.forEach` makes a new rule for each row. */
  readonly question: string;
}

/** The values at `segments` that lie inside the field's own `outside`, which they start with. */
export function rowsAt(purpose: string, segments: readonly Segment[], outside: readonly Segment[]): RowsRef {
  const pinned = outside.filter((segment) => segment === EACH).length;
  const ref = { text: formatPath(segments), segments, many: true };
  return { ref, pinned, question: `${purpose} ${pinned} ${JSON.stringify(segments)}` };
}

/** What the engine's contexts offer to the rules that compare rows. */
export interface RowsContext extends RuleContext {
  /** `derive()`, worked out once for all the rows that are held against the same values. */
  aboutRows<T>(rows: RowsRef, derive: () => T): T;
  /** As `outputs`, but a list or an object is given as it was sent, which costs nothing. */
  scalarOutputs(rows: RowsRef): readonly unknown[];
  /** A reference's dotted path from the root of the input, with its wildcards. */
  pathOf(ref: FieldRef): string;
}
