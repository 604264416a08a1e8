import type { Upload } from '../rules/file/uploaded-file.js';
import type { Members, Vouched } from './facts.js';

export type MembersOf<Facts> = Facts extends Members<infer Member> ? Member : never;

type VouchedBy<Facts> = Facts extends Vouched<infer Output> ? Output : never;

type AsNumber<Member> = Member extends number
  ? Member
  : Member extends `${infer Value extends number}`
    ? Value
    : number;

/** A custom rule cannot undo a built-in cast, only say more about its result. */
type Narrowed<Cast, Output> = [Output] extends [never] ? Cast : [Output] extends [Cast] ? Output : Cast;

/** In the order of the casts' precedence. */
export type Cast<Facts> = 'bigint' extends Facts
  ? bigint
  : 'number' extends Facts
    ? 'member' extends Facts
      ? AsNumber<MembersOf<Facts>>
      : number
    : 'boolean' extends Facts
      ? boolean
      : 'date_format' extends Facts
        ? string
        : 'date' extends Facts
          ? Date
          : 'decimal' extends Facts
            ? string
            : 'member' extends Facts
              ? MembersOf<Facts>
              : unknown;

export type Uncast<Facts> = 'string' extends Facts
  ? string
  : 'file' extends Facts
    ? Upload
    : 'text' extends Facts
      ? string | number
      : 'scalar' extends Facts
        ? string | number | boolean
        : unknown;

/** The type of a field that is no container. */
export type ScalarOf<Facts> =
  unknown extends Cast<Facts>
    ? VouchedBy<Facts> extends never
      ? Uncast<Facts>
      : VouchedBy<Facts>
    : Narrowed<Cast<Facts>, VouchedBy<Facts>>;

/** A type in words, for a compiler error. */
export type KindOf<Value> = Value extends string
  ? 'a string'
  : Value extends number
    ? 'a number'
    : Value extends boolean
      ? 'a boolean'
      : Value extends bigint
        ? 'a bigint'
        : Value extends Date
          ? 'a Date'
          : Value extends readonly unknown[]
            ? 'an array'
            : 'an object';
