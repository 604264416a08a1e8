/** What the database said of a failed statement, from beneath the errors of the ORM and the app. */
export interface DriverError {
  readonly message: string;
  /** PostgreSQL's SQLSTATE. */
  readonly state?: string;
  /** MySQL's number. */
  readonly errno?: number;
  readonly constraint?: string;
  readonly schema?: string;
  readonly table?: string;
  readonly detail?: string;
  readonly sql?: string;
  readonly parameters?: readonly unknown[];
}

type Layer = Readonly<Record<string, unknown>>;

/** `driverError` is TypeORM's, `parent` Sequelize's, and the two from `meta` on are Prisma's. */
const WRAPPED = ['cause', 'driverError', 'parent', 'originalError', 'meta', 'driverAdapterError'];

const MAX_LAYERS = 32;

const SQLITE =
  /\b(?:UNIQUE|CHECK|FOREIGN KEY) constraint failed|\bno such (?:table|column|collation|function)/;

const textOf = (...values: unknown[]): string | undefined =>
  values.find((value) => typeof value === 'string');

/** An error and those inside it, from the outside in. */
export function layersOf(thrown: unknown): Layer[] {
  const layers = new Set<Layer>();
  const add = (value: unknown): void => {
    if (typeof value !== 'object' || value === null || layers.size >= MAX_LAYERS) return;
    // An exception with a status of 4xx is the app's own answer to whatever it wraps.
    const { getStatus } = value as Layer;
    if (typeof getStatus !== 'function' || getStatus.call(value) >= 500) layers.add(value as Layer);
  };
  add(thrown);
  for (const layer of layers) for (const name of WRAPPED) add(layer[name]);
  return [...layers];
}

export function driverErrorOf(thrown: unknown): DriverError | undefined {
  const layers = layersOf(thrown).reverse();
  const said = layers.map(saidBy).find((each) => each !== undefined);
  if (!said) return undefined;
  const sql = textOf(...layers.flatMap((layer) => [layer.query, layer.sql]));
  const parameters = layers.flatMap((layer) => [layer.parameters, layer.params]).find(Array.isArray);
  return { ...said, sql, parameters };
}

/** An unknown table, column, type or collation, a type that no longer fits, or a grant that is gone. */
const MIGRATION_STATES = /^(?:42|22|3F000)/;
const MIGRATION_NUMBERS = [1049, 1054, 1142, 1143, 1146, 1253, 1267, 1270, 1271, 1305, 1356, 1615, 4078];

/** Whether a look-up may have failed because its table is no longer as it was read. */
export function suggestsMigration(thrown: unknown): boolean {
  const error = driverErrorOf(thrown);
  if (error?.state) return MIGRATION_STATES.test(error.state);
  if (error?.errno) return MIGRATION_NUMBERS.includes(error.errno);
  return error?.message.includes('no such ') ?? false;
}

function saidBy(layer: Layer): DriverError | undefined {
  const { code, errno, originalCode } = layer;
  const message = textOf(layer.originalMessage, layer.sqlMessage, layer.message) ?? '';
  if (typeof layer.severity === 'string' && typeof code === 'string') {
    // The second names are those of postgres.js.
    return {
      message,
      state: code,
      constraint: textOf(layer.constraint, layer.constraint_name) ?? constraintIn(code, message),
      schema: textOf(layer.schema, layer.schema_name),
      table: textOf(layer.table, layer.table_name),
      detail: textOf(layer.detail),
    };
  }
  if (typeof layer.sqlMessage === 'string' && typeof errno === 'number') return { message, errno };

  // For a raw statement, Prisma 5 and 6 have the server's code. On PostgreSQL their text is the detail.
  const raw = Object(code === 'P2010' ? layer.meta : undefined) as Layer;
  if (typeof raw.code === 'string' && typeof raw.message === 'string') {
    if (raw.code.length === 5) return { message: raw.message, state: raw.code, detail: raw.message };
    if (Number(raw.code) > 0) return { message: raw.message, errno: Number(raw.code) };
  }

  // Prisma 7 keeps only the code and the text.
  if (typeof originalCode === 'string' && originalCode.length === 5) {
    const constraint =
      textOf((layer.constraint as Layer | undefined)?.index) ?? constraintIn(originalCode, message);
    return { message, state: originalCode, constraint, table: textOf(layer.table) };
  }
  const isSqlite = SQLITE.test(message) && !/^(?:Duplicate|Cannot)/.test(message);
  if (isSqlite) return { message };
  return typeof originalCode === 'string' ? { message, errno: Number(originalCode) } : undefined;
}

/** PostgreSQL quotes a broken constraint last, but for the table that follows that of a foreign key. */
function constraintIn(state: string, message: string): string | undefined {
  if (!state.startsWith('23') || state === '23502') return undefined;
  return /constraint "([^"]+)"/.exec(message)?.[1] ?? /"([^"]+)"[^"]*$/.exec(message)?.[1];
}
