import { EACH, type Rows } from '../base/path.js';
import { getOwn, isContainer, type Fields } from '../base/values.js';
import type { FieldRef } from '../definition/context.js';
import { childAt, homeAt, linkOf } from '../plan/field-ref.js';
import type { Field, PlanNode } from '../plan/node.js';
import { Refusal } from './limits.js';
import { normalise, optionOf, orDefault, prepared, Unreadable } from './normalise.js';
import type { Run } from './run.js';

/** Is told each value at a path, with the rules that it has there. */
export type Found = (value: unknown, node: PlanNode | undefined, rows: Rows) => void;

/** Below this length, working something out again is quicker than remembering it. */
export const SHORT_TEXT = 64;

/** Every row of a list may ask for the same field, which must not be trimmed, converted or keyed for each. */
function seen(run: Run, field: Field, raw: unknown, rows: Rows): unknown {
  const isCostly =
    Array.isArray(raw) ||
    (typeof raw === 'string' && raw.length > SHORT_TEXT) ||
    (field.conversions.length > 0 && raw !== undefined);
  if (!isCostly) return orDefault(run, field, normalise(run, field, raw, rows), rows);
  const last = run.memo<{ raw?: unknown; value?: unknown }>(field, () => ({}));
  if (last.raw !== raw) Object.assign(last, { raw, value: normalise(run, field, raw, rows) });
  return orDefault(run, field, last.value, rows);
}

/** A field with no rules, such as a confirmation, is trimmed and cased like the field it is compared with. */
function likeAsker(run: Run, asker: Field, raw: unknown, rows: Rows): unknown {
  if (typeof raw !== 'string') return raw;
  const isTwin = asker.has('confirmed') || asker.has('same');
  if (!isTwin && !asker.trim) return raw;
  const read = (): unknown => (isTwin ? readable(normalise(run, asker, raw, rows)) : raw.trim());
  if (raw.length <= SHORT_TEXT) return read();
  const known = run.memo(asker.checks, () => new Map<string, unknown>());
  if (!known.has(raw)) known.set(raw, read());
  return known.get(raw);
}

function readable(value: unknown): unknown {
  return value instanceof Unreadable ? value.value : value;
}

/** A value as the walk reads it, and the node that applies to it, short of asking the user's functions for rules. */
export function read(run: Run, planned: PlanNode, raw: unknown, rows: Rows): [PlanNode, unknown] {
  // The walk has read the input as a whole.
  const isRoot = planned.field.segments.length === 0;
  const value = isRoot ? raw : readable(seen(run, planned.field, raw, rows));
  let node = planned;
  for (let next: PlanNode | undefined = node; next !== undefined && isContainer(value);) {
    node = next;
    next = node.unfold?.() ?? (node.variant && optionOf(run, node.variant, value, rows));
  }
  return [node, isRoot ? value : prepared(run, node, value)];
}

/**
 * Follows a reference through the input as the walk reads it: converted, and by the rules that each tag
 * chooses. The first `pinned` wildcards are held to the asker's rows, and the others mean every row.
 */
export function search(run: Run, asker: Field, own: Rows, ref: FieldRef, pinned: number, found: Found): void {
  const { segments } = ref;
  // The limit bounds this look, but the values count only when their own rules visit them.
  let left = run.settings.limits.items;
  const step = (planned: PlanNode | undefined, raw: unknown, depth: number, rows: Rows): void => {
    let node = homeAt(planned, ref, depth, asker.home);
    let value = raw;
    if (node !== undefined) [node, value] = read(run, node, raw, rows);
    else if (depth === segments.length) value = likeAsker(run, asker, raw, own);
    if (depth === segments.length) return found(value, node, rows);
    const segment = segments[depth];
    const child = childAt(node, segment);
    if (segment !== EACH) {
      // A row that is named by its key has the rules of `*`, whose place needs that key.
      const isRow = child !== undefined && child === node?.each;
      return step(child, getOwn(value, segment), depth + 1, isRow ? [...rows, segment] : rows);
    }
    const wildcard = segments.slice(0, depth).filter((earlier) => earlier === EACH).length;
    if (wildcard < pinned)
      return step(child, getOwn(value, own[wildcard]), depth + 1, [...rows, own[wildcard]]);
    if (!isContainer(value)) return;
    const keys = Array.isArray(value) ? [...value.keys()] : Object.keys(value);
    if ((left -= keys.length) < 0) throw new Refusal('items', asker, own);
    for (const key of keys) step(child, (value as Fields)[key], depth + 1, [...rows, key]);
  };
  step(run.plan, run.input, 0, []);
}

function fromSent(run: Run, asker: Field, target: Field | undefined, raw: unknown, rows: Rows): unknown {
  return target === undefined ? likeAsker(run, asker, raw, rows) : seen(run, target, raw, rows);
}

/** The value at a reference whose wildcards are all the asker's rows. */
export function lookUp(run: Run, asker: Field, rows: Rows, ref: FieldRef): unknown {
  const { target, isDirect } = linkOf(ref, run.plan, asker.home);
  let value = run.input;
  if (!isDirect || run.call?.form) {
    search(run, asker, rows, ref, rows.length, (found) => (value = found));
    return value;
  }
  let row = 0;
  for (const segment of ref.segments) value = getOwn(value, segment === EACH ? rows[row++] : segment);
  return fromSent(run, asker, target, value, rows);
}

/** Every value at a reference, with the first `pinned` wildcards held to the asker's rows. */
export function lookUpAll(
  run: Run,
  asker: Field,
  rows: Rows,
  ref: FieldRef,
  pinned: number,
): readonly unknown[] {
  const { target, isDirect } = linkOf(ref, run.plan, asker.home);
  if (!isDirect || run.call?.form) {
    const found: unknown[] = [];
    search(run, asker, rows, ref, pinned, (value) => found.push(value));
    return found;
  }
  let left = run.settings.limits.items;
  let values = [run.input];
  let row = 0;
  for (const segment of ref.segments) {
    if (segment === EACH && row >= pinned) {
      const containers = values
        .filter(isContainer)
        .map((value) => (Array.isArray(value) ? value : Object.values(value)));
      for (const { length } of containers) if ((left -= length) < 0) throw new Refusal('items', asker, rows);
      values = containers.length === 1 ? containers[0] : containers.flat();
    } else {
      const key = segment === EACH ? rows[row++] : segment;
      values = values.map((value) => getOwn(value, key));
    }
  }
  const isAsSent = target !== undefined && !target.trim && !target.fallback && target.shape === undefined;
  return isAsSent ? values : values.map((value) => fromSent(run, asker, target, value, rows));
}
