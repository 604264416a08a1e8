import { js, type Code } from '../base/code.js';
import type { Check, PlanNode } from '../plan/node.js';
import type { Variance } from '../plan/variance.js';
import type { Settings } from '../runtime/settings.js';

/** What a value has in common with those around it. */
export interface Surroundings {
  /** The loop counters around it, after the function's own `rows`. */
  readonly rows: readonly Code[];
  /** The nearest record around it. */
  readonly holder: Holder | undefined;
  /** Takes what must be declared before the nearest loop. */
  readonly beforeLoop: Code[] | undefined;
  /** The statement that leaves a value to the walk. */
  readonly giveUp: Code;
}

/** One value in generated code. */
export interface CodePlace extends Surroundings {
  readonly node: PlanNode;
  /** Names the node. */
  readonly ref: Code;
  /** The value as it was sent. */
  readonly raw: Code;
  /** The value as the field's rules see it. */
  readonly value: Code;
  /** Takes the value's output. */
  readonly output: Code;
  /** Where the output holds the sent value already, the statement that leaves it so. */
  readonly keep?: Code;
  /** A field of it that has been read already, to choose this node. */
  readonly tag?: { readonly key: string; readonly value: Code };
  /** Set where the caller has read the value, and has seen to the field's own rules. */
  readonly isJudged?: boolean;
}

/** A record whose fields have been read. */
export interface Holder {
  readonly place: CodePlace;
  readonly members: readonly CodePlace[];
}

/** What is known of the function that is being written. */
interface Routine {
  /** Whether it serves the levels of a recursive shape. It does not know where it is, so it can make no context. */
  readonly isLevel: boolean;
  /** The longest path of a container in it. */
  deepest: number;
  /** How many places it has. */
  size: number;
  /** The variables of the function around it that it uses. */
  readonly captured: Set<Code>;
}

/** V8 compares strings by address once both are property names, as short JSON values are. */
function interned(text: string): string {
  return Object.keys({ [text]: 0 })[0];
}

/** The names in the source for one node, and the values that they stand for. */
export class Scope {
  /** The source holds no parameter, only places in this table. */
  readonly constants: unknown[] = [];
  /** Run once, when the code is made. */
  readonly setUp: Code[] = [];
  /** Run at the start of each call. */
  readonly prologue: Code[] = [];
  /** Every key that is read with a plain property access. */
  readonly keys = new Set<string>();
  /** The function for each level of a recursive shape. */
  readonly levels = new Map<PlanNode, Code>();
  /** How many times the code uses the run. */
  runUses = 0;
  routine: Routine = { isLevel: false, deepest: -1, size: 0, captured: new Set() };
  private readonly outermost = this.routine;
  private readonly shared = new Map<unknown, Code>();
  private count = 0;

  constructor(
    readonly settings: Settings,
    private readonly variance: Variance | undefined,
    private readonly writer: (scope: Scope, place: CodePlace) => Code,
  ) {}

  /** The code for one value. */
  write(place: CodePlace): Code {
    return this.writer(this, place);
  }

  /** Writes the body of another function. */
  inRoutine(isLevel: boolean, write: () => Code): { code: Code; routine: Routine } {
    const outer = this.routine;
    const routine = (this.routine = { isLevel, deepest: -1, size: 0, captured: new Set() });
    const code = write();
    this.routine = outer;
    return { code, routine };
  }

  /** What `write` gives, unless that uses the run where there is none for the place. */
  ifRunnable<T>(write: () => T): T | undefined {
    const before = this.runUses;
    const code = write();
    if (!this.routine.isLevel || this.runUses === before) return code;
    this.runUses = before;
    return undefined;
  }

  /** Makes the context of a value. */
  context({ ref, rows }: CodePlace, value: Code): Code {
    this.runUses++;
    return js`new FieldContext(run, ${ref}.field, ${value}, ${rowsOf(rows)})`;
  }

  name(): Code {
    return js`_${this.count++}`;
  }

  constant(value: unknown): Code {
    let name = this.shared.get(value);
    if (name !== undefined) return name;
    name = this.name();
    this.setUp.push(js`const ${name} = constants[${this.constants.length}];`);
    this.constants.push(typeof value === 'string' ? interned(value) : value);
    if (typeof value === 'function' || typeof value === 'object') this.shared.set(value, name);
    return name;
  }

  /** Names what `expression` gives at the start of a call. Only a sprint's inner functions need it from outside. */
  perCall(expression: Code): Code {
    const name = this.name();
    if (this.routine === this.outermost) this.prologue.push(js`const ${name} = ${expression};`);
    else {
      this.setUp.push(js`let ${name};`);
      this.prologue.push(js`${name} = ${expression};`);
    }
    return name;
  }

  isChanged(check: Check): boolean {
    return this.variance?.changed.has(check) === true;
  }

  isCopied(node: PlanNode): boolean {
    return this.variance?.copied.has(node) === true;
  }

  /** Whether other requests have other rules in place of this node. */
  isUnknown(node: PlanNode): boolean {
    return this.variance?.unknown.has(node) === true;
  }

  /** A place for `node`. `path` leads to it, or to the copy that a call has in its place. */
  place(node: PlanNode, path: Code, { rows, holder, beforeLoop, giveUp }: Surroundings): CodePlace {
    const ref = this.isCopied(node) ? this.perCall(path) : this.constant(node);
    const raw = this.name();
    this.routine.size++;
    return { node, ref, raw, value: raw, output: this.name(), rows, holder, beforeLoop, giveUp };
  }

  /** The same value, for a node that stands in for its own. */
  standIn(place: CodePlace, node: PlanNode): CodePlace {
    const { value } = place;
    return { ...place, node, ref: this.constant(node), raw: value, keep: undefined, tag: undefined };
  }
}

export function rowsOf(counters: readonly Code[]): Code {
  return counters.length === 0 ? js`rows` : js`[...rows, ${counters.map((row) => js`${row},`)}]`;
}

/** Counts values against `limits.items`. The count is small, and `| 0` spares it a test for overflow. */
export function counted(count: Code): Code {
  return js`left = left - (${count}) | 0;`;
}

/** One kind of value, and what is done with it. */
export interface Branch {
  readonly test: Code;
  readonly body: Code;
}

export function chain(branches: readonly Branch[], otherwise: Code): Code {
  return js`${branches.map(({ test, body }) => js`if (${test}) { ${body} } else`)} { ${otherwise} }`;
}
