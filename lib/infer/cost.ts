// Identities that only make the type checker faster. `npm run bench -- types` shows what they save.

/** The compiler remembers a conditional type's results, except where it is a whole branch of another one. */
export type Remembered<Result> = Result extends unknown ? Result : never;

/**
 * An object type written out. One mapped with `as` works out its keys again at every use; and `& {}` makes
 * an editor show the fields in place of this alias.
 */
export type Flat<Fields> = { [Key in keyof Fields]: Fields[Key] } & {};
