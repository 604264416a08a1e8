import type { At, Both, FieldsOf, Lacks, RulesAt, Variants } from './facts.js';
import type { DataOf } from './infer.js';
import type { Called, DtoClass } from './nested.js';
import type { MembersOf } from './scalar.js';
import type { Escaped, Head } from './syntax.js';

// Why a value's type cannot be sent under some rules: a union of sentences, or `never` if it can. This is the
// type-level twin of lib/response. What is only known at run time is left to the run. What lies below a field comes
// as the member of an object, which the compiler works out only when `Followed` asks, so its stack stays shallow.

type Join<Path extends string, Key> = Path extends ''
  ? `${Key & (string | number)}`
  : `${Path}.${Key & (string | number)}`;

type Says<Path extends string, Text extends string> = Path extends ''
  ? `The response ${Text}`
  : `Response field '${Path}' ${Text}`;

type NumberObject =
  { toFixed(...args: never[]): string } | { readonly _bsontype: 'Decimal128' | 'Long' | 'Int32' | 'Double' };
type AnyNumber = number | bigint | string | NumberObject;
type BsonBinary = { readonly _bsontype: 'Binary' };
type ObjectId = { toHexString(): string };
type PlainValue = string | number | boolean | Date;

/** The types that a field takes, and their name. */
type Taken<Facts> =
  Lacks<Facts, 'bigint' | 'number'> extends false
    ? [AnyNumber, 'a number']
    : 'boolean' extends Facts
      ? [boolean, 'a boolean']
      : Lacks<Facts, 'date' | 'date_format' | 'iso_datetime'> extends false
        ? [Date | string, 'a Date']
        : 'decimal' extends Facts
          ? [AnyNumber, 'a decimal']
          : 'object_id' extends Facts
            ? [string | ObjectId, 'an ObjectId']
            : 'string' extends Facts
              ? [string | BsonBinary, 'a string']
              : 'text' extends Facts
                ? [string | number, 'a string or a number']
                : 'member' extends Facts
                  ? [PlainValue | bigint, 'one of its members']
                  : [PlainValue, 'a plain value, or have rules for its contents'];

type AsText<Value> = `${Value & (string | number | bigint)}`;

/** A query may return only some members of its type, so one in common is enough. */
type IsStranger<Value, Members> = [Value | Members] extends [string | number]
  ? [AsText<Value> & AsText<Members>] extends [never]
    ? true
    : false
  : false;

type OfScalar<Facts, Value, Path extends string> = [Value] extends [Taken<Facts>[0]]
  ? 'member' extends Facts
    ? IsStranger<Value, MembersOf<Facts>> extends true
      ? Says<Path, 'is none of its members'>
      : never
    : never
  : Says<Path, `must be ${Taken<Facts>[1]}`>;

/** MikroORM's references stand for what they hold. */
type Unwrapped<Value> = Value extends { unwrap(): infer Held; isInitialized(): boolean } ? Held : Value;

type IsBareObject<Value> = keyof Value extends never ? (string extends Value ? false : true) : false;

type ValueAt<Value, Key> = Key extends keyof Value
  ? Value[Key]
  : IsBareObject<Value> extends true
    ? unknown
    : Value extends ReadonlyMap<string, infer Item>
      ? Item
      : Value extends { toJSON(): infer Json }
        ? string extends keyof Json
          ? undefined
          : Key extends keyof Json
            ? Json[Key]
            : undefined
        : undefined;

type NoObject =
  PlainValue | bigint | ObjectId | readonly unknown[] | ReadonlySet<unknown> | PromiseLike<unknown>;

type RulesBelow<Rules, Key> = {
  [
    Path in keyof Rules as Path extends `${Key & (string | number)}.${infer Rest}` ? Rest : never
  ]: Rules[Path];
};

type OfKey<Rules, Key, Value, Path extends string> = {
  readonly below: OfField<
    Variants<RulesAt<Rules, Key & keyof Rules>>,
    RulesBelow<Rules, Key>,
    Value,
    Join<Path, Key>
  >;
};

type OfKeys<Rules, Key, Value, Path extends string> = Key extends '*'
  ? Value extends ReadonlyMap<unknown, infer Item>
    ? OfKey<Rules, Key, Item, Path>
    : string extends keyof Value
      ? OfKey<Rules, Key, Exclude<Value[keyof Value], undefined>, Path>
      : never
  : Key extends `${string}\\${string}`
    ? never
    : OfKey<Rules, Key, ValueAt<Value, Key>, Path>;

type IsObject<Value> =
  Value extends ReadonlyMap<unknown, unknown> ? true : Value extends NoObject ? false : true;

type OfObject<Rules, Value, Path extends string> = Value extends unknown
  ? IsObject<Value> extends false
    ? Says<Path, 'must be an object'>
    : string extends keyof Rules
      ? never
      : OfKeys<Rules, Head<keyof Rules>, Value, Path>
  : never;

type Yielded<Value> = Value extends Iterable<infer Item> ? Item : unknown;

type IsList<Value> = Value extends string | Uint8Array | ReadonlyMap<unknown, unknown>
  ? false
  : Value extends Iterable<unknown>
    ? true
    : IsBareObject<Value>;

type OfList<Rules, Value, Path extends string> =
  false extends IsList<Value>
    ? Says<Path, 'must be a list'>
    : keyof Rules extends never
      ? never
      : OfKey<Rules, '*', Yielded<Value>, Path>;

/** What a property of a DTO, or of a schema's input, says of the rules that it has. */
type FactsOfType<Type> = [Type] extends [number | bigint]
  ? 'number'
  : [Type] extends [boolean]
    ? 'boolean'
    : [Type] extends [Date]
      ? 'date'
      : never;

type OfProperty<Type, Value, Path extends string> = unknown extends Type | Value
  ? never
  : | (undefined extends Value ? (undefined extends Type ? never : Absent<Value, Path>) : never)
    | (null extends Value ? (Extract<Type, null | undefined> extends never ? MayBeNull<Path> : never) : never)
    | OfType<NonNullable<Type>, NonNullable<Unwrapped<Value>>, Path>;

type OfProperties<Type, Value, Path extends string, Key = keyof Type> = Key extends keyof Type
  ? Type[Key] extends (...args: never[]) => unknown
    ? never
    : { readonly below: OfProperty<Type[Key], ValueAt<Value, Key>, Join<Path, Key>> }
  : never;

/** Only the type of a DTO is known, and not its rules: a `string` may stand for a decimal, an id or a date. */
type OfType<Type, Value, Path extends string> = [Value] extends [never]
  ? never
  : [Value] extends [Type]
    ? never
    : [Type] extends [string]
      ? [Value] extends [AnyNumber | ObjectId | BsonBinary | Date]
        ? never
        : Says<Path, 'must be a string'>
      : [FactsOfType<Type>] extends [never]
        ? [Type] extends [readonly (infer Item)[]]
          ? false extends IsList<Value>
            ? Says<Path, 'must be a list'>
            : { readonly below: OfProperty<Item, Yielded<Value>, Join<Path, '*'>> }
          : true extends HasSeveral<Type> | (string extends keyof Type ? true : false)
            ? never
            : [Value] extends [NoObject]
              ? Says<Path, 'must be an object'>
              : OfProperties<Type, Value, Path>
        : OfScalar<FactsOfType<Type>, Value, Path>;

type HasSeveral<Type, All = Type> = Type extends unknown ? ([All] extends [Type] ? false : true) : never;

type OfShape<Source, Added, Value, Path extends string> = Source extends DtoClass
  ? OfType<InstanceType<Source>, Value, Path>
  : OfObject<keyof Added extends never ? Escaped<Source> : Both<Escaped<Source>, Added>, Value, Path>;

/** Where the type does not say which option a value is, only the run can. */
type OfVariant<Mark, Value, Path extends string> = Value extends NoObject
  ? Says<Path, 'must be an object'>
  : [ValueAt<Value, At<Mark, '~tag'>>, At<Mark, '~options'>] extends [infer Tag, infer Options]
    ? [Tag] extends [undefined]
      ? Absent<Tag, Join<Path, At<Mark, '~tag'>>>
      : IsStranger<Tag, keyof Options> extends true
        ? Says<Join<Path, At<Mark, '~tag'>>, 'is none of its members'>
        : true extends HasSeveral<Tag>
          ? never
          : AsText<Tag> extends infer Key extends keyof Options
            ? OfShape<Called<Options[Key]>, unknown, Value, Path>
            : never
    : never;

type OfMark<Mark, Added, Value, Path extends string> = Mark extends string
  ? never
  : '~shape' extends keyof Mark
    ? OfShape<Called<Mark['~shape']>, Added, Value, Path>
    : '~tag' extends keyof Mark
      ? OfVariant<Mark, Value, Path>
      : never;

type UnderStar = '*' | `*.${string}`;

/** Rules for `point.0` take a list or an object. */
type HasPositions<Facts, Rules> = 'indexes' extends Facts
  ? true
  : Extract<Head<keyof Rules>, number | `${bigint}`> extends never
    ? false
    : true;

type OfContents<Facts, Rules, Value, Path extends string> = 'nests' extends Facts
  ? Lacks<Facts, 'array' | 'list'> extends true
    ? OfMark<Facts, Rules, Value, Path>
    : false extends IsList<Value>
      ? Says<Path, 'must be a list'>
      : unknown extends Yielded<Value>
        ? never
        : OfMark<Facts, unknown, NonNullable<Unwrapped<Yielded<Value>>>, Join<Path, '*'>>
  : HasPositions<Facts, Rules> extends true
    ? never
    : Lacks<Facts, 'record' | 'names'> extends false
      ? OfObject<Rules, Value, Path>
      : Exclude<keyof Rules, UnderStar> extends never
        ? [keyof Rules, Lacks<Facts, 'array' | 'list' | 'keyed'>] extends [never, true]
          ? OfScalar<Facts, Value, Path>
          : OfList<Rules, Value, Path>
        : OfObject<Rules, Value, Path>;

type Absent<Value, Path extends string> = Says<
  Path,
  [Value] extends [undefined] ? 'is missing' : 'may be undefined, but is required'
>;

type MayBeNull<Path extends string> = Says<Path, 'may be null, but is not nullable'>;

type OfPresence<Facts, Value, Path extends string> = 'sometimes' extends Facts
  ? never
  : Lacks<Facts, 'required' | 'present'> extends true
    ? never
    : | (undefined extends Value ? Absent<Value, Path> : never)
      | (null extends Value ? ('nullable' extends Facts ? never : MayBeNull<Path>) : never);

type WithHeld<Facts, Rules> = 'holds' extends Facts
  ? keyof Rules extends never
    ? FieldsOf<Facts>
    : Both<Rules, FieldsOf<Facts>>
  : Rules;

type OfValue<Facts, Rules, Value, Path extends string> = [Value] extends [never]
  ? // A required child needs its parent.
    Lacks<Facts, 'nests' | 'sometimes' | 'nullable' | 'required' | 'present'> extends true
    ? OfKeys<Rules, Exclude<Head<keyof Rules>, '*'>, { readonly '~none': never }, Path>
    : never
  : OfContents<Facts, WithHeld<Facts, Rules>, Value, Path>;

type OfField<Variant, Rules, Value, Path extends string> = unknown extends Value
  ? never
  : Variant extends [infer Facts]
    ? Lacks<Facts, 'opaque' | 'unset' | 'absent' | 'prohibited'> extends true
      ? OfPresence<Facts, Value, Path> | OfValue<Facts, Rules, NonNullable<Unwrapped<Value>>, Path>
      : never
    : never;

type SchemaOf<Input> = { readonly '~standard': { readonly types?: { readonly input: Input } | undefined } };

type OfSource<Source, Value, Path extends string = ''> = unknown extends Value | Source
  ? never
  : Source extends readonly [infer Each]
    ? false extends IsList<Value>
      ? Says<Path, 'must be a list'>
      : OfSource<Each, Yielded<Value>, '*'>
    : | (null extends Value ? MayBeNull<Path> : never)
      | (Source extends SchemaOf<infer Input>
          ? OfProperty<
              Source extends { validateSync: unknown } ? DataOf<Source, never> : Input,
              NonNullable<Value>,
              Path
            >
          : Source extends DtoClass
            ? OfType<InstanceType<Source>, NonNullable<Unwrapped<Value>>, Path>
            : [NonNullable<Value>] extends [never]
              ? never
              : OfContents<never, Escaped<Source>, NonNullable<Unwrapped<Value>>, Path>);

/** Rules and entities may hold themselves, so only the first six levels are looked at. */
type Followed<Found, Levels extends unknown[] = []> = Found extends string
  ? Found
  : Levels['length'] extends 6
    ? never
    : Followed<At<Found, 'below'>, [...Levels, unknown]>;

/** Why a value cannot be sent under a rule set, a DTO, a Standard SchemaOf or a list of one of them. */
export type Misfits<Source, Value> = Followed<OfSource<Source, Value>>;
