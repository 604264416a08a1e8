import type { Code } from '../base/code.js';
import type { FieldFacts, FieldRef } from './context.js';
import type { Services } from './services.js';

/** A kind of value for which the compiler writes code. Text is never blank, and numbers are finite. */
export type Lane = 'string' | 'integer' | 'number' | 'boolean' | 'list' | 'record' | 'absent' | 'null';

/** Another field, as generated code sees it. */
export interface Other {
  readonly value: Code;
  /** Where this holds, `value` is what `context.get` gives: a scalar that is not blank, or `undefined`. */
  readonly known: Code;
  readonly facts: FieldFacts | undefined;
}

/** What a rule has at hand when it writes its own code. */
export interface Inlining {
  readonly lane: Lane;
  readonly value: Code;
  /** The value as a number: itself, or what the field's type rule read in its text. */
  readonly number?: Code;
  /** The instant that the field's type rule read in its text. */
  readonly instant?: Code;
  /** A condition under which a record surely has a field. */
  readonly filled?: Code;
  /** Makes the rule's context. */
  readonly context: Code;
  /** Names a value. Parameters, patterns and functions all reach the code this way, and never as source. */
  constant(value: unknown): Code;
  /** A condition that is the same for all rows of the innermost list, and so need not be asked for each. */
  onceForRows(condition: Code): Code;
  /** `undefined` where the field is out of reach. */
  other(ref: FieldRef): Other | undefined;
  /** What `derive` makes of an option. That is worked out beforehand, unless the call brings its own. */
  service<K extends keyof Services>(name: K, derive: (service: Services[K]) => unknown): Code;
}

/** How a type rule reads the usual spelling of its values. */
export interface Reading {
  /** A `truth` is 1 or 0. */
  readonly as: 'number' | 'instant' | 'truth';
  /** Gives NaN, or else the rule passes and this is what its cast makes. */
  readonly code: Code;
}

/** What a built-in rule tells the compiler. None of it may say more than `passes` and `cast` do. */
export interface Inlined<Params> {
  /** A type rule's lane: there it passes whatever its parameters, and its cast changes nothing. */
  readonly lane?: Lane;
  /**
   * A condition under which the rule surely passes, or `true` for always. Where it is false, `passes` decides.
   * Declare `params` only if they matter: the code then also serves parameters that change with each request.
   */
  inline?(at: Inlining, params: Params): Code | true | undefined;
  /** For a rule that `excludes`, a condition under which it surely does, whatever the value. */
  excludesIf?(at: Inlining, params: Params): Code | undefined;
  read?(at: Inlining, params: Params): Reading | undefined;
  /** All the texts that pass, where they are few. */
  texts?(params: Params): readonly string[] | undefined;
  /** What `convert` makes of any text. It must keep blank text blank. */
  convertText?(text: Code): Code;
  /** Whether the cast leaves text as it is. */
  keepsText?(params: Params): boolean;
}
