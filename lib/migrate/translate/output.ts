/** Thrown where no rule gives a decorator's verdict on every value. Its message is the reason that is listed. */
export class Inexact extends Error {}

/** An argument that is copied from the source as it was written. */
export interface SourceCode {
  readonly code: string;
}

/** A call of `Rule[builder]`. A string among its arguments is text, and a list is a field's rules. */
export interface BuilderCall {
  readonly builder: string;
  readonly args: readonly (string | SourceCode | readonly WrittenRule[])[];
}

/** One of a field's rules. A string is one rule of a pipe string. */
export type WrittenRule = string | SourceCode | BuilderCall;

export type ValueKind = 'string' | 'number' | 'boolean' | 'date' | 'array' | 'object';

/** What the rules of a property, or of its items, say of the value's type. */
export interface ValueShape {
  readonly kind?: ValueKind;
  readonly members?: readonly unknown[];
  readonly items?: ValueShape;
}

export function call(builder: string, ...args: BuilderCall['args']): BuilderCall {
  return { builder, args };
}
