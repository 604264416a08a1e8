import { js, type Code } from '../base/code.js';

/** Names for one generated function, and the values that it takes from its plan. */
export class Scope {
  /** The side table: read once when the function is bound to a plan, so the source holds no parameter. */
  readonly bindings: Code[] = [];
  /** Every key that is read with a plain property access. */
  readonly keys = new Set<string>();
  private readonly bound = new Map<string, Code>();
  private count = 0;

  name(): Code {
    return js`_${this.count++}`;
  }

  bind(expression: Code): Code {
    let name = this.bound.get(expression.source);
    if (name === undefined) {
      name = this.name();
      this.bound.set(expression.source, name);
      this.bindings.push(js`const ${name} = ${expression};`);
    }
    return name;
  }
}

/** One value in generated code. */
export interface Place {
  /** Names the value's plan node. */
  readonly node: Code;
  readonly value: Code;
  /** Takes the value's output. */
  readonly output: Code;
  /** The loop counters around it. */
  readonly rows: readonly Code[];
}

export function rowsOf({ rows }: Place): Code {
  return rows.length === 0 ? js`NO_ROWS` : js`[${rows.map((row) => js`${row},`)}]`;
}
