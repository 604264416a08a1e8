const LONGEST_PATH = 200;

/** Says what a value is, without saying the value. */
function kindOf(value: unknown): string {
  if (value === undefined) return 'absent';
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object') return 'then' in value ? 'a promise' : 'an object';
  return typeof value === 'string' ? 'text' : `a ${typeof value}`;
}

/** A value that cannot be sent under its rules. It is logged, so it never holds the value. */
export class Misfit extends Error {
  /** Filled as the error leaves each object and list, so that a value which fits pays nothing for its path. */
  readonly #keys: (string | number)[] = [];
  readonly #problem: string;

  constructor(problem: string) {
    super();
    this.#problem = problem;
  }

  static of(rule: string, value: unknown): Misfit {
    return new Misfit(`is ${kindOf(value)}, which does not fit "${rule}"`);
  }

  /** An error from below this key. Any other error, such as a getter's, stays as it is. */
  static below(key: string | number, error: unknown): unknown {
    if (error instanceof Misfit) error.#keys.unshift(key);
    return error;
  }

  /** The error that leaves the serializer. `sender` is who made the value. */
  static told(error: unknown, sender: string): unknown {
    if (!(error instanceof Misfit)) return error;
    // A key may be data, so it is quoted and cannot start a line of the log.
    const path = JSON.stringify(error.#keys.join('.').slice(0, LONGEST_PATH));
    return new Error(`${sender} cannot be sent: ${error.#keys.length > 0 ? path : 'it'} ${error.#problem}.`);
  }
}

/** Deeper than any real tree, and well within the stack. */
const DEEPEST = 500;

/** The depth of a value's contents. Entities often hold each other, and would be followed without end. */
export function deeper(depth: number): number {
  if (depth < DEEPEST) return depth + 1;
  throw new Misfit(`is nested more than ${DEEPEST} levels deep, so it probably holds itself`);
}
