import { RuleDefinitionError } from '../../base/definition-error.js';
import { EACH, withRow, type Rows } from '../../base/path.js';
import { isContainer, isRecord, isThenable } from '../../base/values.js';
import type { FieldRef } from '../../definition/context.js';
import type { Check, Field, PlanNode } from '../../plan/node.js';
import { FieldContext } from '../context.js';
import { isMuted, isSkipped, judge } from '../judge.js';
import { Run, type Overlay } from '../run.js';
import { isPartial } from '../partial.js';
import { isProof, PatchedValue } from './record.js';
import { StoredReader } from './stored.js';

/** Its `get` reads the stored record with the input laid over it. No message and no callback is given one. */
class OverlaidContext extends FieldContext {
  readonly isOverlaid = true;
}

function involvedBy({ rule, params }: Check): readonly FieldRef[] {
  return rule.involves?.(params) ?? [];
}

/** One PATCH: the stored record with the input laid over it, and which checks are judged on that. */
class StoredOverlay implements Overlay {
  #state: { readonly root: PatchedValue; readonly run: Run } | undefined;

  constructor(private readonly stored: object) {}

  contextFor(
    run: Run,
    field: Field,
    check: Check,
    value: unknown,
    rows: Rows,
  ): FieldContext | 'skip' | undefined {
    // A level of a recursive shape is sent whole, and its rules name only its own fields.
    if (run.level !== undefined) return undefined;
    const { rule } = check;
    const isAcross = involvedBy(check).length > 0;
    if (rule.excludes && isAcross) return new OverlaidContext(this.stateOf(run).run, field, value, rows);
    const isKept = this.isInKeptRow(run, field, rows);
    const sent = isKept ? undefined : value;
    const isRequirement = check.builtIn && rule.implicit === true && rule.presence !== 'absent';
    if (!isAcross) {
      const isWaived = sent === undefined && (isKept || isPartial(field));
      if (!isWaived || !isRequirement || !this.isUnsettled(run, field, rows))
        return isKept ? 'skip' : undefined;
    } else if (sent === undefined) {
      const isCalledFor =
        !this.isKept(run, field, rows) ||
        this.involvesInput(run, check, rows) ||
        this.isUnsettled(run, field, rows);
      if (!isCalledFor || rule.inPatch === 'prohibition') return 'skip';
    }
    const own = this.ownValue(run, field, check, sent, rows);
    // `null` asks only whether the call has switched the field off.
    if (isMuted(run, field, null, rows) || (own === undefined && field.has('sometimes'))) return 'skip';
    if (!rule.implicit && isSkipped(field, own)) return 'skip';
    return new OverlaidContext(this.stateOf(run).run, field, own, rows);
  }

  /** The walk visits no row that was not sent, but a stored one may have a rule that names a sent field. */
  visitStored(run: Run, node: PlanNode, rows: Rows): void {
    const { each, children, field, nested } = node;
    if (run.level !== undefined || !this.isKept(run, field, rows)) return;
    const isInRow = this.isInKeptRow(run, field, rows);
    const visit = (child: PlanNode, at: Rows): void => {
      if (!run.isOver && judge(run, child.field, undefined, at) !== 'excluded')
        this.visitStored(run, child, at);
    };
    const own = (): unknown => this.valueOf(run, field, rows);
    if (nested ? this.reachesInput(run, node, rows) && isRecord(own()) : isInRow)
      for (const child of children) visit(child, rows);
    const stored = each && this.reachesInput(run, each, rows) ? own() : undefined;
    if (each === undefined || !isContainer(stored)) return;
    for (const key of Array.isArray(stored) ? stored.keys() : Object.keys(stored))
      if (!children.some((child) => child.key === `${key}`)) visit(each, withRow(rows, key));
  }

  /** Made on first use, since the walk has by then tidied and prepared the input. */
  private stateOf(run: Run): { readonly root: PatchedValue; readonly run: Run } {
    if (this.#state !== undefined) return this.#state;
    const { plan, settings, call } = run;
    const stored = new StoredReader(call?.timezone ?? settings.services.timezone).read(this.stored, plan);
    const root = new PatchedValue(run, plan, run.input, () => stored);
    return (this.#state = { root, run: new Run(root.value, plan, settings, call) });
  }

  private nearest(run: Run, { segments }: Pick<FieldRef, 'segments'>, rows: Rows): PatchedValue {
    return this.stateOf(run).root.nearest(segments, rows);
  }

  private valueOf(run: Run, field: Field, rows: Rows): unknown {
    const ref = { text: '', segments: field.segments, many: false };
    return new FieldContext(this.stateOf(run).run, field, undefined, rows).get(ref);
  }

  /** A presence rule refuses blank text as it was sent, though that would leave the stored value in place. */
  private ownValue(run: Run, field: Field, { rule }: Check, sent: unknown, rows: Rows): unknown {
    const isWhole = sent !== undefined && !isRecord(sent) && (rule.implicit || !isSkipped(field, sent));
    return isWhole || isProof(field) || rule.inPatch === 'prohibition'
      ? sent
      : this.valueOf(run, field, rows);
  }

  /** Whether the input says nothing of a field, nor replaces what holds it. */
  private isKept(run: Run, field: Pick<FieldRef, 'segments'>, rows: Rows): boolean {
    return this.nearest(run, field, rows).isKept;
  }

  /** Whether a field is one that only `visitStored` reaches: in a stored row or shape. */
  private isInKeptRow(run: Run, field: Field, rows: Rows): boolean {
    if (!this.isKept(run, field, rows)) return false;
    const { node } = this.nearest(run, field, rows);
    const below = field.segments.slice(node?.field.segments.length);
    let inner = node;
    return below.some((segment) => {
      const isRow = segment === EACH || inner?.nested !== undefined;
      inner = inner?.children.find(({ key }) => key === segment);
      return isRow;
    });
  }

  private involvesInput(run: Run, check: Check, rows: Rows): boolean {
    return involvedBy(check).some((ref) => !this.isKept(run, ref, rows));
  }

  private reachesInput(run: Run, { field, children, each }: PlanNode, rows: Rows): boolean {
    return (
      field.checks.some((check) => this.involvesInput(run, check, rows)) ||
      [...children, ...(each ? [each] : [])].some((child) => this.reachesInput(run, child, rows))
    );
  }

  /**
   * Whether the PATCH bears on a field that it leaves out: it has emptied what held the field, or has sent a field
   * that decides whether this one is excluded.
   */
  private isUnsettled(run: Run, field: Field, rows: Rows): boolean {
    const { isKept, sent } = this.nearest(run, field, rows);
    if (!isKept && !isContainer(sent)) return true;
    const isDecided = ({ checks }: Field): boolean =>
      checks.some((check) => check.rule.excludes && this.involvesInput(run, check, rows));
    let node: PlanNode | undefined = run.plan;
    return (
      isDecided(field) ||
      field.segments.some((segment) => {
        node = segment === EACH ? node?.each : node?.children.find(({ key }) => key === segment);
        return node !== undefined && isDecided(node.field);
      })
    );
  }
}

export function overlayOf(stored: object): Overlay {
  if (isThenable(stored)) throw new RuleDefinitionError('The "stored" option is a promise. Await it first.');
  return new StoredOverlay(stored);
}
