import type { Lacks } from './facts.js';
import type { MembersOf, ScalarOf } from './scalar.js';
import type { AsText, IsNeeded, SentMembers, SentScalar } from './sent.js';

// What follows from a field's own facts, whatever it holds.

export type Droppable = 'excludable' | 'absent' | 'unset';

export type Declared = 'array' | 'list' | 'record';

type DropsNull<Facts> = 'split' extends Facts ? Lacks<Facts, 'array' | 'nullable'> : false;

type KeepsBlank<Facts> = 'nullable' extends Facts
  ? true
  : 'noBlank' extends Facts
    ? Lacks<Facts, 'blank'>
    : Lacks<Facts, 'picky'>;

/** A prohibited field gets no default, and never comes out. Beside `required` it fails instead. */
type IsWithheld<Facts> = 'prohibited' extends Facts ? true : false;

type IsRequired<Facts> = 'sometimes' extends Facts ? false : 'required' extends Facts ? true : false;

/** Whether the field always comes out, or must be sent. */
export type IsCertain<Facts> =
  Lacks<Facts, Droppable> extends false
    ? false
    : 'sent' extends Facts
      ? IsNeeded<Facts>
      : true extends DropsNull<Facts> | IsWithheld<Facts>
        ? IsRequired<Facts>
        : 'default' extends Facts
          ? true
          : 'sometimes' extends Facts
            ? false
            : 'required' extends Facts
              ? true
              : 'present' extends Facts
                ? KeepsBlank<Facts>
                : false;

export type Null<Facts> = 'nullable' extends Facts ? ('required' extends Facts ? never : null) : never;

/** The keys that the rules of `Rule.keys` allow. */
export interface KeyedBy<Key> {
  readonly '~keyedBy': Key;
}

type KeyOf<Facts> = Facts extends KeyedBy<infer Key extends PropertyKey> ? Key : never;

type Dictionary<Key extends PropertyKey, Item> = [Key] extends [never]
  ? Record<string, Item>
  : { [Name in Key]?: Item };

/** `split` makes a list of text, but lets an object through to `object`. */
export type IsList<Facts> = 'list' extends Facts ? Lacks<Facts, 'record'> : false;

export type ListOrRecord<Facts, Item> =
  true extends IsList<Facts>
    ? Item[]
    : Lacks<Facts, 'record' | 'names'> extends true
      ? Lacks<Facts, 'indexes' | 'anyKeys'> extends true
        ? Item[]
        : Item[] | Record<string, Item>
      : Dictionary<KeyOf<Facts>, Item>;

/** `in` casts the items of a list, but not the fields of an object. */
type ItemIn<Facts> = 'member' extends Facts
  ? ListOrRecord<Facts, unknown> extends unknown[]
    ? 'sent' extends Facts
      ? SentMembers<Facts>
      : MembersOf<Facts>
    : unknown
  : unknown;

/** The type of a value that has no rules for its contents. */
export type Whole<Facts> = [AsText<Facts>] extends [never] ? AsValue<Facts> : string | AsValue<Facts>;

type AsValue<Facts> =
  Lacks<Facts, Declared> extends false
    ? ListOrRecord<Facts, ItemIn<Facts>>
    : 'keyed' extends Facts
      ? unknown[] | Record<string, unknown>
      : 'sent' extends Facts
        ? SentScalar<Facts>
        : ScalarOf<Facts>;
