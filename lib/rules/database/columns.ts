// Each ORM's model is told by its shape, so that no ORM's types are imported.

export type TextKeys<T> = keyof T & string;

/** A class of TypeORM or MikroORM. Sequelize's have many members that are no fields. */
export type EntityClass<Entity> = (abstract new (...args: never[]) => Entity) & { getAttributes?: never };

/** In Drizzle 1 a column's name is any text, which would let every name pass. */
type NameOf<Column> = Column extends { _: { name: infer Name extends string } }
  ? string extends Name
    ? never
    : Name
  : never;

type Declared<Model> = Model extends { _: { columns: infer Columns } }
  ? TextKeys<Columns> | NameOf<Columns[keyof Columns]>
  : Model extends { fields: infer Fields; findMany: unknown }
    ? TextKeys<Fields>
    : Model extends abstract new (...args: never[]) => infer Entity
      ? TextKeys<Entity extends { _attributes: infer Attributes } ? Attributes : Entity>
      : Model extends { options: { columns: infer Columns } }
        ? TextKeys<Columns>
        : Model extends { meta: { prototype: infer Entity } }
          ? TextKeys<Entity>
          : string;

/** The names of a model's fields, or any text where its type does not tell. */
export type ModelFields<Model> = [Declared<Model>] extends [never] ? string : Declared<Model> & string;

/** Only the types of Drizzle 0 have the names of the columns too. */
export type IsExact<Model> = Model extends { _: { columns: infer Columns } }
  ? [NameOf<Columns[keyof Columns]>] extends [never]
    ? false
    : true
  : false;

/** `contact.email` and `teamId`, where there is a field `contact` or `team`. */
type Extending<Field extends string, Name extends string> = Field extends unknown
  ? Name extends `${Field}${infer Next}${string}`
    ? Next extends '.' | Exclude<Uppercase<Next>, Lowercase<Next>>
      ? Name
      : never
    : never
  : never;

/** A field, or a name that no type can judge: one not known until run time, or one spelled as columns are. */
export type ColumnOf<Field extends string, Exact extends boolean, Name extends string> =
  | NoInfer<Field>
  | ([Field] extends [never] ? Name : never)
  | (string extends Name
      ? Name
      : Exact extends true
        ? never
        : Name extends `${string}_${string}`
          ? Name
          : Extending<Field, Name>);

/** An editor takes completions from a function's first signature alone. This gives it the fields of any model. */
export type Offered<Model> = string extends ModelFields<Model> ? never : ModelFields<Model>;
