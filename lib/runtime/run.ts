import { EACH, formatPath, NO_ROWS, type Rows, type Segment } from '../base/path.js';
import type { Fields } from '../base/values.js';
import type { RuleContext } from '../definition/context.js';
import type { Check, Field, PlanNode } from '../plan/node.js';
import { deepestOf, type CallSettings, type Settings } from './settings.js';

/** A failed check, before it has any text. */
export interface Failure {
  readonly run: Run;
  readonly check: Check;
  readonly context: RuleContext;
  /** Where it is reported, below `run.above`. `context.rows` fills the wildcards of both. */
  readonly segments: readonly Segment[];
  /** The message that `Rule.message` or a closure gave. */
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

/** How far a sprint got in a list, so that the walk can go on from there. */
export interface Stop {
  readonly node: PlanNode;
  readonly list: unknown[];
  /** The outputs, of which the first `done` are made. */
  readonly items: unknown[];
  readonly done: number;
  /** How many values those items hold. */
  readonly spent: number;
}

/** Generated code for a node and all below it. It can only say yes, and leaves every other answer to the walk. */
export interface Sprint {
  /** The output of a valid value in its usual form. For any other value it gives `undefined`, and has no effect. */
  attempt(value: unknown, run: Run | undefined, rows: Rows, node: PlanNode): unknown;
  /** Whether a rule in it asks for its context. If none does, `attempt` needs neither a run nor rows. */
  readonly needsRun: boolean;
  readonly isRecursive: boolean;
  /** Left by an attempt that gave up, for its caller to take. */
  stop: Stop | undefined;
}

/**
 * Generated code for the fields of a record that is being walked: each field gets a sprint, and where that gives
 * up, a visit. For an object that is not plain it does nothing, and gives `undefined`.
 */
export type FieldSprints = (value: Fields, run: Run, rows: Rows, node: PlanNode) => Fields | undefined;

/** What the compiler offers the walk. A node has code only once it has been asked for often enough. */
export interface Shortcuts {
  sprintOf(node: PlanNode): Sprint | undefined;
  /** The sprint that a node has already. Asking does not count as a visit. */
  knownSprintOf(node: PlanNode): Sprint | undefined;
  fieldsOf(node: PlanNode): FieldSprints | undefined;
}

/** The stored record of a PATCH, with the input laid over it. It lives in `patch/`, which `lite` leaves out. */
export interface Overlay {
  /** The context in which a check is asked, with the value that it is asked about, where that is not the usual one. */
  contextFor(
    run: Run,
    field: Field,
    check: Check,
    value: unknown,
    rows: Rows,
  ): RuleContext | 'skip' | undefined;
  /** Judges the stored rows of a field that was not sent. */
  visitStored(run: Run, node: PlanNode, rows: Rows): void;
}

/** What all runs of one validation have in common. */
interface Shared {
  backlog: Backlog | undefined;
  overlay: Overlay | undefined;
  memo: Map<unknown, unknown> | undefined;
  /** For keys that are objects, which may be parts of a plan that was made for one row. */
  weakMemo: WeakMap<object, unknown> | undefined;
  /** Where generated code last gave up in a list. */
  stop: Stop | undefined;
  /** Set once generated code has given up in a tree, or each level would try again all that lies below it. */
  walksTrees: boolean;
}

/** What a validation has found so far. A trial has a tally of its own. */
export interface Tally {
  /** How many more values may be visited. */
  left: number;
  failures: Failure[] | undefined;
  /** Counts failures and waits. */
  clock: number;
  /** Counts the parts of the output that had to wait for an answer, so that another walk must build it. */
  late: number;
  /** What `anyOf` and transforms came to, by place, for that walk. */
  settled: Map<string, unknown> | undefined;
  /** Whether this is such a walk, which checks nothing. */
  replaying: boolean;
  /** Whether this is a trial, as of one option of `anyOf`, which its first failure ends. */
  readonly isTrial: boolean;
  /** The groups of fields whose rule has been reported. */
  groups: Set<string> | undefined;
}

/** One level of a recursive shape. All levels share a plan, whose paths leave out the way to the level. */
export interface Level {
  readonly outer: Run;
  /** The field of the outer run that holds this level. */
  readonly holder: Field;
  /** How many of that field's segments are left out. */
  readonly cut: number;
  /** The rows of those segments. */
  readonly outerRows: Rows;
  /** The rows of the rest. */
  readonly rows: Rows;
  /** How many segments are left out by all levels together. */
  readonly depth: number;
  // What is left out, in each of its forms, once that has been asked for.
  above: readonly Segment[] | undefined;
  rowsAbove: Rows | undefined;
  path: string | undefined;
  place: string | undefined;
  memo: Map<unknown, unknown> | undefined;
}

const NO_SEGMENTS: readonly Segment[] = [];

/** A longer key gets a number, or each row below it would pay for its length. */
const LONGEST_KEY = 32;

function newTally(left: number, isTrial: boolean): Tally {
  return {
    left,
    failures: undefined,
    clock: 0,
    late: 0,
    settled: undefined,
    replaying: false,
    isTrial,
    groups: undefined,
  };
}

function obtain<K, T>(map: Map<K, unknown>, key: K, create: () => T): T {
  let value = map.get(key) as T | undefined;
  if (value === undefined && !map.has(key)) map.set(key, (value = create()));
  return value as T;
}

/**
 * The state of one validation, or of a trial or a level within it. One is made for most inputs, so its fields are
 * only declared: defining them before the constructor runs would write each twice.
 */
export class Run {
  declare private given: unknown;
  /** What has yet to be done to the input before it is read. */
  declare pending: ((run: Run, input: unknown) => unknown) | undefined;
  /** The node of `input`. */
  declare readonly plan: PlanNode;
  declare readonly settings: Settings;
  declare readonly call: CallSettings | undefined;
  declare readonly shortcuts: Shortcuts | undefined;
  declare readonly tally: Tally;
  declare readonly level: Level | undefined;
  declare private state: Shared | undefined;

  constructor(
    input: unknown,
    plan: PlanNode,
    settings: Settings,
    call: CallSettings | undefined,
    shortcuts?: Shortcuts,
    tally = newTally(settings.limits.items, false),
    level?: Level,
  ) {
    this.given = input;
    this.pending = undefined;
    this.plan = plan;
    this.settings = settings;
    this.call = call;
    this.shortcuts = shortcuts;
    this.tally = tally;
    this.level = level;
    this.state = undefined;
  }

  get shared(): Shared {
    return (this.state ??= {
      backlog: undefined,
      overlay: undefined,
      memo: undefined,
      weakMemo: undefined,
      stop: undefined,
      walksTrees: false,
    });
  }

  get backlog(): Backlog | undefined {
    return this.state?.backlog;
  }

  get overlay(): Overlay | undefined {
    return this.state?.overlay;
  }

  /** As the rules read it: tidied, and prepared by a DTO. Generated code seldom needs that, so it is put off. */
  get input(): unknown {
    if (this.pending !== undefined) this.input = this.pending(this, this.given);
    return this.given;
  }

  set input(input: unknown) {
    this.given = input;
    this.pending = undefined;
  }

  /** The run whose input is the whole input. */
  get top(): Run {
    return this.level?.outer.top ?? this;
  }

  /** How many containers lie around its paths. */
  get depth(): number {
    return this.level?.depth ?? 0;
  }

  /** How many containers deep its paths may go. */
  get deepest(): number {
    return deepestOf(this.settings) - this.depth;
  }

  /** What its paths leave out. It is the same list for the same path, so that messages can be prepared once. */
  get above(): readonly Segment[] {
    const { level } = this;
    if (level === undefined) return NO_SEGMENTS;
    if (level.above !== undefined) return level.above;
    const { above } = level.outer;
    const paths = this.memo(above, () => new Map<Field, unknown>());
    const path = (): Segment[] => above.concat(level.holder.segments.slice(0, level.cut));
    return (level.above = obtain(paths, level.holder, path));
  }

  /** Grows whenever something is left waiting. */
  get waits(): number {
    return this.tally.late + (this.backlog?.size ?? 0);
  }

  get hasFailed(): boolean {
    return this.tally.failures !== undefined;
  }

  /** Whether one more failure than `limits.errors` is known. */
  get isFull(): boolean {
    const { failures } = this.tally;
    return failures !== undefined && failures.length > this.settings.limits.errors;
  }

  /** Whether nothing that is yet to be found could change the answer. */
  get isOver(): boolean {
    return this.tally.failures !== undefined && (this.tally.isTrial || this.isFull);
  }

  /** Whether a field is the one whose value is `input`. */
  isRoot(field: Field): boolean {
    return field.segments.length === this.plan.field.segments.length;
  }

  /** The rows from the root of the whole input. */
  allRows(rows: Rows): Rows {
    const { level } = this;
    if (level === undefined) return rows;
    return (level.rowsAbove ??= level.outer.allRows(level.outerRows)).concat(rows);
  }

  /** The dotted path from the root of the whole input. */
  pathOf(segments: readonly Segment[], rows: Rows): string {
    const { level } = this;
    const own = formatPath(segments, rows);
    if (level === undefined || level.depth === 0) return own;
    level.path ??= level.outer.pathOf(level.holder.segments.slice(0, level.cut), level.outerRows);
    return segments.length === 0 ? level.path : `${level.path}.${own}`;
  }

  /** A path and its rows, from the root of the whole input. */
  locate(segments: readonly Segment[], rows: Rows): { segments: readonly Segment[]; rows: Rows } {
    return { segments: this.level ? this.above.concat(segments) : segments, rows: this.allRows(rows) };
  }

  /** Short text that only one place in the input has. A dotted path will not do, as a key may hold a dot. */
  placeOf(segments: readonly Segment[], rows: Rows): string {
    const { level } = this;
    let place = '';
    if (level !== undefined) {
      const { outer, holder, cut, outerRows } = level;
      place = level.place ??= this.numberOf(outer.placeOf(holder.segments.slice(0, cut), outerRows));
    }
    let row = 0;
    for (const segment of segments) {
      const key = segment === EACH ? `${rows[row++]}` : segment;
      place += key.length > LONGEST_KEY ? `.${this.numberOf(key)}` : `.${key.length}:${key}`;
    }
    return place;
  }

  record(
    check: Check,
    context: RuleContext,
    segments: readonly Segment[],
    text?: string,
    order = this.tally.clock++,
  ): void {
    const failure = { run: this, check, context, segments, text: check.message ?? text, order };
    if (this.tally.failures === undefined) this.tally.failures = [failure];
    else if (!this.isFull) this.tally.failures.push(failure);
  }

  /** One value per key for the whole validation. */
  memo<T>(key: unknown, create: () => T): T {
    const { shared } = this;
    const isObject = typeof key === 'function' || (typeof key === 'object' && key !== null);
    const memo = isObject ? (shared.weakMemo ??= new WeakMap()) : (shared.memo ??= new Map());
    return obtain(memo as Map<unknown, unknown>, key, create);
  }

  /** As `memo`, but each level of a recursive shape has its own, since it has other values at the same paths. */
  levelMemo<T>(key: unknown, create: () => T): T {
    const { level } = this;
    return level === undefined ? this.memo(key, create) : obtain((level.memo ??= new Map()), key, create);
  }

  settle(place: string, outcome: unknown): void {
    (this.tally.settled ??= new Map()).set(place, outcome);
  }

  /** A trial: a run with failures of its own. */
  fork(call = this.call, tally = newTally(this.tally.left, true)): Run {
    const fork = new Run(this.input, this.plan, this.settings, call, this.shortcuts, tally, this.level);
    fork.state = this.shared;
    return fork;
  }

  /** The run for the next level of a recursive shape: the value of `holder`, whose rules are those of `plan`. */
  enter(holder: Field, plan: PlanNode, value: unknown, rows: Rows): Run {
    const cut = holder.segments.length - plan.field.segments.length;
    let count = 0;
    for (let index = 0; index < cut; index++) if (holder.segments[index] === EACH) count++;
    const inner = new Run(value, plan, this.settings, this.call, this.shortcuts, this.tally, {
      outer: this,
      holder,
      cut,
      outerRows: count === 0 ? NO_ROWS : rows.slice(0, count),
      rows: count === 0 ? rows : rows.slice(count),
      depth: this.depth + cut,
      above: undefined,
      rowsAbove: undefined,
      path: undefined,
      place: undefined,
      memo: undefined,
    });
    inner.state = this.shared;
    return inner;
  }

  private numberOf(text: string): string {
    const numbers = this.memo(Run, () => new Map<string, unknown>());
    return obtain(numbers, text, () => `#${numbers.size}`);
  }
}
