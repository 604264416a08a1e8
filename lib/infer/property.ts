import type { Or } from './check.js';
import type { FieldOutput } from './output.js';
import type { KindOf } from './scalar.js';

// Indexing through `any` is the one way to read the type of a private property.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type PropertyOf<Target, Key> = Target extends Record<string, any> ? Target[Key & string] : unknown;

/** Members of an `in` rule that the property cannot hold. An enum holds the values that it stands for. */
type Strays<Value, Property> = Value extends string | number
  ? string extends Value
    ? never
    : number extends Value
      ? never
      : `${Value}` extends `${Property & (string | number)}`
        ? never
        : Value
  : never;

type Conflict<Value, Property> = unknown extends Value | Property
  ? never
  : [Value] extends [never]
    ? never
    : object extends Property
      ? never
      : KindOf<Value> & KindOf<Property> extends never
        ? `The rules give ${KindOf<Value>}, which this property cannot hold`
        : [Value, Property] extends [readonly (infer Item)[], readonly (infer Held)[]]
          ? Conflict<Known<Item>, Known<Held>>
          : `The rules give '${Strays<Value, Property>}', which this property cannot hold`;

type Known<Value> = unknown extends Value ? unknown : NonNullable<Value>;

/** A function alone may name a nested DTO. */
type Alone<Rules> = [Rules] extends [() => abstract new (...args: never[]) => infer Nested]
  ? unknown extends Nested
    ? unknown
    : Nested | Nested[]
  : FieldOutput<Rules>;

type Described<Rules, Nested> = unknown extends Nested
  ? Alone<Rules>
  : Extract<FieldOutput<Rules>, unknown[]> extends never
    ? Nested | Nested[] // the property's own type may make it a list
    : Nested[];

/**
 * A decorator that only fits a property which can hold what the rules give. `Nested` is the instance type
 * of a nested DTO. A property may say more than the rules do (an enum beside `string`, `Tag[]` beside `array`).
 *
 * @example
 * const IsSlug = (): RulesDecorator<'string'> => Rules('string');
 */
export type RulesDecorator<Rules, Nested = unknown> = <Target extends object, Key extends string | symbol>(
  target: Target,
  key: Or<Conflict<Known<Described<Rules, Nested>>, Known<PropertyOf<Target, Key>>>, Key>,
) => void;
