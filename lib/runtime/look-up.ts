import { EACH, formatPath, NO_ROWS, withRow, type Rows } from '../base/path.js';
import { getOwn, isContainer, type Fields } from '../base/values.js';
import type { FieldRef } from '../definition/context.js';
import { childAt, homeAt, linkOf } from '../plan/field-ref.js';
import type { Field, Home, PlanNode } from '../plan/node.js';
import { Refusal } from './limits.js';
import { normalise, optionOf, orDefault, prepared, Unreadable } from './normalise.js';
import type { Level, Run } from './run.js';

/** A reference, as asked in the run whose input holds what it names. */
export interface Question {
  readonly run: Run;
  readonly asker: Field;
  /** Where the asker stands in that run's plan. */
  readonly home: Home | undefined;
  readonly rows: Rows;
  readonly ref: FieldRef;
  /** How many of the reference's wildcards are held to `rows`. The others mean every row. */
  readonly pinned: number;
}

/** A value as the walk reads it, with the rules that it has and its place. */
export interface Found {
  readonly run: Run;
  readonly node: PlanNode | undefined;
  readonly value: unknown;
  readonly rows: Rows;
}

const outerRefs = new WeakMap<Field, WeakMap<FieldRef, FieldRef>>();

/** A reference within a level of a recursive shape, as the run around that level would write it. */
function outerRef(ref: FieldRef, { holder, cut }: Level): FieldRef {
  const refs = outerRefs.get(holder) ?? new WeakMap<FieldRef, FieldRef>();
  let outer = refs.get(ref);
  if (outer === undefined) {
    const segments = holder.segments.slice(0, cut).concat(ref.segments);
    outerRefs.set(holder, refs.set(ref, (outer = { text: formatPath(segments), segments, many: ref.many })));
  }
  return outer;
}

export function ask(
  run: Run,
  asker: Field,
  rows: Rows,
  ref: FieldRef,
  pinned: number,
  home: Home | undefined,
): Question {
  const { level, plan } = run;
  const isInside =
    level === undefined ||
    (pinned >= level.rows.length &&
      plan.field.segments.every((segment, index) => segment === ref.segments[index]));
  if (isInside) return { run, asker, home, rows, ref, pinned };
  const { outer, outerRows, holder } = level;
  return ask(
    outer,
    asker,
    outerRows.concat(rows),
    outerRef(ref, level),
    pinned + outerRows.length,
    holder.home,
  );
}

/** Below this length, working something out again is quicker than remembering it. */
export const SHORT_TEXT = 64;

/** Every row of a list may ask for the same field, which must not be trimmed, converted or keyed for each. */
function seen(run: Run, field: Field, raw: unknown, rows: Rows): unknown {
  const isCostly =
    Array.isArray(raw) ||
    (typeof raw === 'string' && raw.length > SHORT_TEXT) ||
    (field.conversions.length > 0 && raw !== undefined);
  if (!isCostly) return orDefault(run, field, normalise(run, field, raw, rows), rows);
  const last = run.levelMemo<{ raw?: unknown; value?: unknown }>(field, () => ({}));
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

function narrowest(run: Run, node: PlanNode, value: unknown, rows: Rows, isRoot: boolean): Found {
  if (!isContainer(value)) return { run, node, value, rows };
  const level = node.unfold?.();
  if (level !== undefined) {
    const inner = run.enter(node.field, level, value, rows);
    return narrowest(inner, level, value, (inner.level as Level).rows, isRoot);
  }
  const option = node.variant && optionOf(run, node.variant, value, rows);
  if (option !== undefined) return narrowest(run, option, value, rows, isRoot);
  return { run, node, value: isRoot ? value : prepared(run, node, value), rows };
}

/** Reads a value as the walk does, short of asking the user's functions for rules. */
export function read(run: Run, node: PlanNode, raw: unknown, rows: Rows): Found {
  // The walk has read the run's input.
  const isRoot = run.isRoot(node.field);
  return narrowest(run, node, isRoot ? raw : readable(seen(run, node.field, raw, rows)), rows, isRoot);
}

/** Follows a reference through the input as the walk reads it: converted, and by the rules that each tag chooses. */
export function search(question: Question, tell: (found: Found) => void): void {
  const { asker, home, rows: own, ref, pinned } = question;
  const { segments } = ref;
  // The limit bounds this look, but the values count only when their own rules visit them.
  let left = question.run.settings.limits.items;
  const step = (sent: Found, depth: number, wildcard: number): void => {
    const planned = homeAt(sent.node, ref, depth, home);
    const found = planned === undefined ? sent : read(sent.run, planned, sent.value, sent.rows);
    const { run, node, value, rows } = found;
    if (depth === segments.length)
      return tell(node === undefined ? { ...found, value: likeAsker(run, asker, value, own) } : found);
    const segment = segments[depth];
    const child = childAt(node, segment);
    const into = (item: unknown, at: Rows): void =>
      step({ run, node: child, value: item, rows: at }, depth + 1, wildcard + (segment === EACH ? 1 : 0));
    if (segment !== EACH) {
      // A row that is named by its key has the rules of `*`, whose place needs that key.
      const isRow = child !== undefined && child === node?.each;
      return into(getOwn(value, segment), isRow ? withRow(rows, segment) : rows);
    }
    if (wildcard < pinned) return into(getOwn(value, own[wildcard]), withRow(rows, own[wildcard]));
    if (!isContainer(value)) return;
    const keys = Array.isArray(value) ? undefined : Object.keys(value);
    const count = (keys ?? (value as unknown[])).length;
    if ((left -= count) < 0) throw tooMany(question);
    for (let index = 0; index < count; index++) {
      const key = keys?.[index] ?? index;
      into((value as Fields)[key], withRow(rows, key));
    }
  };
  const { run } = question;
  const rows = run.level?.rows ?? NO_ROWS;
  step({ run, node: run.plan, value: run.input, rows }, run.plan.field.segments.length, rows.length);
}

/** The refusal of a look that meets more values than `limits.items`. */
export function tooMany({ run, asker, home, rows }: Question): Refusal {
  // An asker in a deeper level has no path in this run.
  return new Refusal(run, 'items', home === asker.home ? asker : run.plan.field, rows);
}

function fromSent({ run, asker, rows }: Question, target: Field | undefined, raw: unknown): unknown {
  return target === undefined ? likeAsker(run, asker, raw, rows) : seen(run, target, raw, rows);
}

/** The value at a reference whose wildcards are all the asker's rows. */
export function lookUp(question: Question): unknown {
  const { run, home, rows, ref } = question;
  const { target, isDirect } = linkOf(ref, run.plan, home);
  let value = run.input;
  if (!isDirect || run.call?.form) {
    search(question, (found) => (value = found.value));
    return value;
  }
  let row = run.level?.rows.length ?? 0;
  for (let depth = run.plan.field.segments.length; depth < ref.segments.length; depth++) {
    const segment = ref.segments[depth];
    value = getOwn(value, segment === EACH ? rows[row++] : segment);
  }
  return fromSent(question, target, value);
}

/** Every value at a reference. */
export function lookUpAll(question: Question): readonly unknown[] {
  const { run, home, rows, ref, pinned } = question;
  const { target, isDirect } = linkOf(ref, run.plan, home);
  if (!isDirect || run.call?.form) {
    const found: unknown[] = [];
    search(question, ({ value }) => found.push(value));
    return found;
  }
  let left = run.settings.limits.items;
  let values = [run.input];
  let row = run.level?.rows.length ?? 0;
  for (const segment of ref.segments.slice(run.plan.field.segments.length)) {
    if (segment === EACH && row >= pinned) {
      const containers = values
        .filter(isContainer)
        .map((value) => (Array.isArray(value) ? value : Object.values(value)));
      for (const { length } of containers) if ((left -= length) < 0) throw tooMany(question);
      values = containers.length === 1 ? containers[0] : containers.flat();
    } else {
      const key = segment === EACH ? rows[row++] : segment;
      values = values.map((value) => getOwn(value, key));
    }
  }
  const isAsSent = target !== undefined && !target.trim && !target.fallback && target.shape === undefined;
  return isAsSent ? values : values.map((value) => fromSent(question, target, value));
}
