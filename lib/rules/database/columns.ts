// Each ORM's model is told by its shape, so that no ORM's types are imported.

type Keys<T> = keyof T & string;

/** The properties that hold data, with those that Sequelize's models have of their own left out. */
type FieldsOf<Record> = Record extends { _attributes: infer Attributes; isNewRecord: boolean }
  ? Keys<Attributes>
  : {
      [Key in Keys<Record>]-?: NonNullable<Record[Key]> extends (...args: never[]) => unknown
        ? 0 extends 1 & Record[Key]
          ? Key
          : never
        : Key;
    }[Keys<Record>];

type Fields<Model> = Model extends { _: { columns: infer Columns } }
  ? | Keys<Columns>
    | {
        [Key in keyof Columns]: Columns[Key] extends { _: { name: infer Name extends string } }
          ? Name
          : never;
      }[keyof Columns]
  : Model extends { fields: infer Own; findMany: unknown }
    ? Keys<Own>
    : Model extends abstract new (...args: never[]) => infer Record
      ? FieldsOf<Record>
      : Model extends { options: { columns: infer Columns } }
        ? Keys<Columns>
        : Model extends { meta: { prototype: infer Record } }
          ? FieldsOf<Record>
          : string;

/**
 * Only Drizzle's types have the names of columns. For the rest, what looks like one is left to the check at boot:
 * `team_no`, and `contact.email` or `teamId` where there is a field `contact` or `team`.
 */
type Unknowable<Model, Field extends string, Name extends string> = Model extends { _: { columns: unknown } }
  ? false
  : Name extends `${string}_${string}`
    ? true
    : Field extends unknown
      ? Name extends `${Field}${infer First}${string}`
        ? First extends '.' | Exclude<Uppercase<First>, Lowercase<First>>
          ? true
          : false
        : false
      : never;

/** `Name` if the model has such a field, and otherwise the fields that it has, for the error to list. */
export type ColumnOf<Model, Name extends string> = string extends Name
  ? Name
  : [Fields<Model>] extends [never]
    ? Name
    : true extends Unknowable<Model, Fields<Model>, Name>
      ? Name
      : Name extends Fields<Model>
        ? Name
        : Fields<Model>;
