import { EACH, NO_ROWS, withRow, type Rows, type Segment } from '../../base/path.js';
import { getOwn, isRecord } from '../../base/values.js';
import { childAt } from '../../plan/field-ref.js';
import type { Field, PlanNode } from '../../plan/node.js';
import { FieldContext } from '../context.js';
import { isExcluded, isSkipped } from '../judge.js';
import { normalise, prepared, Unreadable } from '../normalise.js';
import { toOutput } from '../output.js';
import type { Run } from '../run.js';
import { lazyRecord } from './stored.js';

const UNKNOWN = Symbol('unknown');

/** Whether a field proves something about this request, which a stored value cannot do. */
export function isProof(field: Field | undefined): boolean {
  return field?.has('current_password') === true;
}

/**
 * One place of the record as it will be after the PATCH. Only the objects that are merged by key have places
 * below them. Everything else is the sent value or the stored one, whole.
 */
export class PatchedValue {
  readonly node: PlanNode | undefined;
  /** As its field reads it, so a default counts as sent. */
  readonly sent: unknown;
  #value: unknown = UNKNOWN;
  #isDropped = false;
  readonly #children = new Map<string, PatchedValue>();

  constructor(
    private readonly run: Run,
    planned: PlanNode | undefined,
    private readonly raw: unknown,
    private readonly readStored: () => unknown,
    private readonly rows: Rows = NO_ROWS,
    private readonly isRoot = true,
  ) {
    const read = (node: PlanNode | undefined): unknown =>
      node && !isRoot ? prepared(run, node, normalise(run, node.field, raw, rows)) : raw;
    let node = planned;
    // The user's functions may expect the value, and only a sent one can be excluded by what they choose.
    while (node?.resolve !== undefined && raw !== undefined) {
      const seen = read(node);
      node = node.resolve(new FieldContext(run, node.field, seen instanceof Unreadable ? raw : seen, rows));
    }
    this.node = node;
    this.sent = read(node);
  }

  /** Whether the keys that were not sent keep their stored values. A DTO at the root is the record itself. */
  private get isMerged(): boolean {
    const { node, sent, isRoot } = this;
    if (node === undefined || node.variant !== undefined || node.unfold !== undefined) return false;
    const hasPaths = isRoot || (node.children.length > 0 && node.nested === undefined);
    return hasPaths && isRecord(sent);
  }

  child(key: string): PatchedValue {
    let child = this.#children.get(key);
    if (child === undefined) {
      const node = childAt(this.node, key);
      const stored = (): unknown =>
        isProof(node?.field) || this.isConfirmation(key) ? undefined : getOwn(this.readStored(), key);
      const rows = node !== undefined && node === this.node?.each ? withRow(this.rows, key) : this.rows;
      child = new PatchedValue(this.run, node, getOwn(this.sent, key), stored, rows, false);
      this.#children.set(key, child);
    }
    return child;
  }

  get value(): unknown {
    if (this.#value !== UNKNOWN) return this.#value;
    if (this.sent === undefined) return (this.#value = this.readStored());
    const keys = (): string[] => [this.readStored(), this.sent].filter(isRecord).flatMap(Object.keys);
    // Set first, since an exclusion may ask for this very value.
    this.#value = this.isMerged ? lazyRecord(keys, (key) => this.child(key).value) : this.raw;
    // What does not come out is not saved, so it must not stand in for what stays.
    const stored = this.isRoot || this.comesOut() ? undefined : this.readStored();
    this.#isDropped = stored !== undefined;
    return this.#isDropped ? (this.#value = stored) : this.#value;
  }

  /** Whether the stored value stays, if there is one. */
  get isKept(): boolean {
    return this.sent === undefined || (this.value !== undefined && this.#isDropped);
  }

  /** The last place on the way to a path: the one that it names, or one that is not merged. */
  nearest(segments: readonly Segment[], rows: Rows, depth = 0, row = 0): PatchedValue {
    const segment = segments[depth];
    const key = segment === EACH ? rows[row] : segment;
    if (key === undefined || !this.isMerged || this.isKept) return this;
    return this.child(`${key}`).nearest(segments, rows, depth + 1, segment === EACH ? row + 1 : row);
  }

  private isConfirmation(key: string): boolean {
    const confirms = ({ key: own, field }: PlanNode): boolean => {
      const params = field.paramsOf('confirmed');
      return params !== undefined && (params[0]?.split('.').at(-1) ?? `${own}_confirmation`) === key;
    };
    return key.endsWith('_confirmation') || this.node?.children.some(confirms) === true;
  }

  private comesOut(): boolean {
    const { run, node, sent, rows } = this;
    if (node === undefined) return run.settings.unknown === 'keep';
    const { field } = node;
    if (field.withheld || isExcluded(run, field, sent, rows)) return false;
    if (!isSkipped(field, sent) || field.fallback !== undefined) return true;
    return toOutput(field, new FieldContext(run, field, sent, rows)) !== undefined;
  }
}
