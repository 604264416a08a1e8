import { EACH, formatPath, type Rows, type Segment } from '../../base/path.js';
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

function startAlike(a: Rows, b: Rows, count: number): boolean {
  for (let index = 0; index < count; index++) if (a[index] !== b[index]) return false;
  return true;
}

/** `derive()`, worked out once for all the rows that are held against the same values. */
export function aboutRows<T>({ question, pinned }: RowsRef, context: RuleContext, derive: () => T): T {
  const last = context.memo<{ rows?: Rows; derived?: T }>(question, () => ({}));
  if (last.rows === undefined || !startAlike(last.rows, context.rows, pinned)) {
    last.derived = derive();
    last.rows = [...context.rows];
  }
  return last.derived as T;
}
