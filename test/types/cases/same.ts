type Identical<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** Compiles only if the two types are the same, down to `any`, `readonly` and optional keys. */
export declare function same<Actual, Expected>(
  this: Identical<Actual, Expected> extends true ? void : { actual: Actual },
): void;
