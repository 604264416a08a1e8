import { js, type Code } from '../base/code.js';
import type { Variance } from '../plan/variance.js';
import type { Check, PlanNode } from '../plan/node.js';
import type { Visit } from '../runtime/any-of.js';
import type { Settings } from '../runtime/settings.js';

/** One value in generated code. */
export interface Place {
  readonly node: PlanNode;
  /** Names the node. */
  readonly ref: Code;
  /** The value as it was sent. */
  readonly raw: Code;
  /** The value as the field's rules see it. */
  readonly value: Code;
  /** Takes the value's output. */
  readonly output: Code;
  /** The loop counters around it. */
  readonly rows: readonly Code[];
  /** The nearest record around it. */
  readonly holder: Holder | undefined;
  /**
   * Whether `blank: 'null'` has yet to be applied to it. No lane takes text that this would change, so only what
   * leaves the lanes is tidied, and not the whole input beforehand.
   */
  readonly isUntidy: boolean;
  /** Whether the walk has made `value`, and has then tidied all that it holds. */
  readonly isRemade?: boolean;
  /** A field of it that has been read already, to choose this node. */
  readonly tag?: { readonly key: string; readonly value: Code };
  /** Set where the value is part of a sprint. */
  readonly sprint: Sprint | undefined;
}

/**
 * A first try at a record, which has no effects and is given up at the first value that leaves its lane. With no
 * call to the walk between its steps, V8 need not check again what it knew before each.
 */
export interface Sprint {
  readonly giveUp: Code;
  /** Counts the values visited. */
  readonly spent: Code;
}

/** A record whose fields have been read. */
export interface Holder {
  readonly place: Place;
  readonly members: readonly Place[];
  /** Whether a plain read of any other key finds only an own property. */
  readonly isPlain: boolean;
}

/** What a function is written for. */
export interface Task {
  readonly plan: PlanNode;
  readonly settings: Settings;
  readonly variance?: Variance;
  /** Makes a `visit` that gives each node a function of its own, once it has come often enough. */
  delegate(): Visit;
}

/** V8 compares strings by address once both are property names, as short JSON values are. */
function interned(text: string): string {
  return Object.keys({ [text]: 0 })[0];
}

/** The names of one generated function, and the values that they stand for. */
export class Scope {
  /** The source holds no parameter, only places in this table. */
  readonly constants: unknown[] = [];
  /** Run once, when the function is made. */
  readonly setUp: Code[] = [];
  /** Run at the start of each validation. */
  readonly prologue: Code[] = [];
  /** Every key that is read with a plain property access. */
  readonly keys = new Set<string>();
  /** How many places have been made. */
  size = 0;
  /** Stands for the loop counters around the whole function. */
  readonly outerRows = js`...rows`;
  private captured: Code[] | undefined;
  private readonly shared = new Map<unknown, Code>();
  private count = 0;

  constructor(
    readonly task: Task,
    private readonly writer: (scope: Scope, place: Place) => Code,
    /** The node that the function is for, if another function hands its values over, perhaps after a sprint. */
    readonly retried: PlanNode | undefined,
  ) {}

  /** The code for one value. */
  write(place: Place): Code {
    return this.writer(this, place);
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
    // Parameters that happen to be equal must not change the source.
    if (typeof value === 'function' || typeof value === 'object') this.shared.set(value, name);
    return name;
  }

  /** Names what `expression` gives at the start of a validation. */
  perCall(expression: Code): Code {
    const name = this.name();
    this.prologue.push(js`const ${name} = ${expression};`);
    return this.capture(name);
  }

  /** Writes the body of an inner function, and lists the variables that must be passed to it. */
  capturing(write: () => Code): { code: Code; captured: Code[] } {
    const captured = (this.captured = []);
    const code = write();
    this.captured = undefined;
    return { code, captured };
  }

  /** Notes the use of a variable that is declared outside any sprint. */
  capture(name: Code): Code {
    this.captured?.push(name);
    return name;
  }

  isChanged(check: Check): boolean {
    return this.task.variance?.changed.has(check) === true;
  }

  isCopied(node: PlanNode): boolean {
    return this.task.variance?.copied.has(node) === true;
  }

  /** A place for `node`, which is at `path` in the plan of a validation. */
  place(node: PlanNode, path: Code, around: Pick<Place, 'rows' | 'holder' | 'isUntidy' | 'sprint'>): Place {
    const { rows, holder, isUntidy, sprint } = around;
    const ref = this.isCopied(node) ? this.perCall(path) : this.constant(node);
    const raw = this.name();
    this.size++;
    return { node, ref, raw, value: raw, output: this.name(), rows, holder, isUntidy, sprint };
  }

  /** The same value, for a node that stands in for its own. */
  standIn(place: Place, node: PlanNode, raw = place.raw): Place {
    return { ...place, node, ref: this.constant(node), raw, value: raw, isRemade: false, tag: undefined };
  }
}

export function rowsOf({ rows }: Place): Code {
  return rows.length === 0 ? js`rows` : js`[${rows.map((row) => js`${row},`)}]`;
}

export function areContentsUntidy({ isUntidy, isRemade }: Place): boolean {
  return isUntidy && !isRemade;
}

/** The place's `value` with all that it holds as the walk would have it, for a rule or a function to look into. */
export function wholeValue(place: Place): Code {
  return areContentsUntidy(place) ? tidied(place, place.value) : place.value;
}

/** A value of the place as the walk would have met it. */
export function tidied(place: Place, value: Code): Code {
  return place.isUntidy ? js`tidyField(run, ${value}, ${place.ref}.field, ${rowsOf(place)})` : value;
}

/** Hands a value to the walk, which is what becomes of all that the code does not cover. */
export function walked(place: Place, visit = js`visit`): Code {
  if (place.sprint !== undefined) return place.sprint.giveUp;
  return js`${place.output} = ${visit}(run, ${place.ref}, ${tidied(place, place.raw)}, ${rowsOf(place)});`;
}

/** Counts values against `limits.items`. A sprint's count is small, and `| 0` spares it a test for overflow. */
export function counted({ sprint }: Place, count: Code): Code {
  return sprint === undefined
    ? js`run.left -= ${count};`
    : js`${sprint.spent} = ${sprint.spent} + ${count} | 0;`;
}

/** One kind of value, and what is done with it. */
export interface Branch {
  readonly test: Code;
  readonly body: Code;
}

export function chain(branches: readonly Branch[], otherwise: Code): Code {
  return js`${branches.map(({ test, body }) => js`if (${test}) { ${body} } else`)} { ${otherwise} }`;
}
