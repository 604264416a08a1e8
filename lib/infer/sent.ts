import type { Upload } from '../rules/file/uploaded-file.js';
import type { Lacks } from './facts.js';
import type { MembersOf, Uncast } from './scalar.js';

// Where the type of what a client sends differs from that of what comes out. The walk over a rule set is the
// same for both; the fact `sent` tells them apart.

/** The platform's own `Blob`, of which a `File` is one. Not every project has its types. */
type SentFile = typeof globalThis extends { Blob: { prototype: infer File } } ? File : object;

/** A member as it is, and a number also in its other spelling. */
type SentMember<Member, Facts> = Member extends number | bigint
  ? Member | `${Member}`
  : 'number' extends Facts
    ? Member | (Member extends `${infer Value extends number}` ? Value : never)
    : Member;

export type SentMembers<Facts> = 'recased' extends Facts ? string : SentMember<MembersOf<Facts>, Facts>;

/** A field that is no container. A custom rule says what it gives, but not what it takes. */
export type SentScalar<Facts> = 'boolean' extends Facts
  ? boolean
  : 'member' extends Facts
    ? SentMembers<Facts>
    : 'bigint' extends Facts
      ? bigint | number | string
      : Lacks<Facts, 'number' | 'decimal'> extends false
        ? number | string
        : 'date_format' extends Facts
          ? string
          : 'date' extends Facts
            ? Date | string
            : 'file' extends Facts
              ? SentFile
              : Uncast<Facts>;

/** The text that `split` and `parse_json` take in place of the value. */
export type AsText<Facts> = 'sent' extends Facts
  ? Lacks<Facts, 'split' | 'parse_json'> extends true
    ? never
    : string
  : never;

/** Whether the field must be sent. */
export type IsNeeded<Facts> =
  Lacks<Facts, 'default' | 'blank' | 'sometimes'> extends true
    ? Lacks<Facts, 'required' | 'present'> extends true
      ? false
      : true
    : false;

/** A DTO as it is sent. Its decorators leave no trace in its type, so this goes by its properties. */
export type SentInstance<Value> = Value extends Date
  ? Date | string
  : Value extends number
    ? Value | (number extends Value ? string : `${Value}`)
    : Value extends bigint
      ? bigint | number | string
      : Value extends readonly (infer Item)[]
        ? SentInstance<Item>[]
        : Value extends Upload
          ? SentFile
          : Value extends object
            ? {
                -readonly [Key in keyof Value as IfData<Value[Key], Key>]: SentInstance<Value[Key]>;
              }
            : Value;

type IfData<Value, Key> = 0 extends 1 & Value ? Key : Value extends (...args: never[]) => void ? never : Key;
