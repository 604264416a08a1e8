// What a builder that holds rules, a class or a function says in the `Output` of its `RuleObject`. These show in
// the types of users' rule sets, whose declaration files could not import them. So builders return them written
// out, through `Flat`.

/** The output is that of whichever of these rules pass, as with `Rule.anyOf`. */
export interface Alternatives<Rules> {
  readonly '~alternatives': Rules;
}

/** One of these joins the field's other rules, as with `Rule.when`. */
export interface Choice<Rules> {
  readonly '~choice': Rules;
}

/** These rules, for a field that may be left out and gets no default. */
export interface IfSent<Rules> {
  readonly '~ifSent': Rules;
}

/**
 * An object that this rule set or DTO describes. A function that returns one stays uncalled until the value's
 * type is asked for, which is what lets a rule set hold itself.
 */
export interface Shaped<Source> {
  readonly '~shape': Source;
}

/** An object that the option named by its `Tag` field describes. */
export interface Tagged<Tag, Options> {
  readonly '~tag': Tag;
  readonly '~options': Options;
}

/** The rules of what the value holds. */
export interface Each<Rules> {
  readonly '~each': Rules;
}

/** The rules of the value's keys. */
export interface KeyRules<Rules> {
  readonly '~keys': Rules;
}

/** The function of a `Rule.transform`. */
export interface Transformed<Input, Output> {
  readonly '~input': Input;
  readonly '~output': Output;
}
