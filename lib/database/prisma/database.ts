import { RuleDefinitionError } from '../../base/definition-error.js';
import { isObject } from '../../rules/database/query.js';
import { dialectNamed, type Field, type Model, perObject } from '../sql/connection.js';
import { SqlCore } from '../sql/core.js';
import { DIALECTS } from '../sql/dialects/index.js';
import { asInstant, isZoneless, utcText } from '../sql/types/date-types.js';

/** A generated client has no type that a library could import. */
interface Client {
  $queryRawUnsafe(query: string, ...values: unknown[]): PromiseLike<unknown>;
}

interface Named {
  readonly dbName?: string | null;
}

interface DataModel {
  readonly models: Readonly<
    Record<string, Named & { schema?: string | null; fields: readonly PrismaField[] }>
  >;
}

type PrismaField = Named & { readonly name: string; readonly kind: string; readonly type: string };

/** Prisma has no public way to read the names of its tables and columns. */
interface Internals {
  readonly _activeProvider?: string;
  readonly _runtimeDataModel?: DataModel;
  readonly _engineConfig?: { inlineSchema?: string; adapter?: { options?: { schema?: string } } };
}

const modelsOf = perObject(({ models }: DataModel, source: string): Model[] =>
  Object.entries(models).map(([name, { dbName, schema, fields }]) => ({
    names: [name],
    schema: schema ?? undefined,
    table: dbName ?? name,
    fields: fields.filter(({ kind }) => kind !== 'object').map((field) => fieldOf(field, source)),
  })),
);

function fieldOf({ name, dbName, kind, type }: PrismaField, source: string): Field {
  const field = { name, column: dbName ?? name };
  if (type === 'Json') return { ...field, structured: true, write: (value) => JSON.stringify(value) };
  if (type === 'Decimal')
    return { ...field, write: (value) => (isObject(value) && 'toFixed' in value ? String(value) : value) };
  // Prisma takes no text without an offset, so that can only be meant as it is stored.
  if (type === 'DateTime')
    return { ...field, write: (value) => (isZoneless(value) ? value : asInstant(value)) };
  if (kind !== 'enum') return field;
  // Only the schema's text has the labels that an enum's members are mapped to.
  const body = new RegExp(String.raw`^\s*enum\s+${type}\s*{([^]*?)^\s*}`, 'm').exec(source)?.[1] ?? '';
  const mapped = [...body.matchAll(/^\s*(\w+)[ \t]+@map\((?:name:\s*)?("(?:[^"\\]|\\.)*")/gm)];
  const labels = new Map<unknown, unknown>(mapped.map(([, member, label]) => [member, JSON.parse(label)]));
  const label = (member: unknown): unknown => labels.get(member) ?? member;
  return { ...field, write: (value) => (Array.isArray(value) ? value.map(label) : label(value)) };
}

/**
 * Answers `exists` and `unique` through a Prisma client, or the client of a transaction.
 *
 * @example
 * compile({ email: Rule.unique(prisma.user, 'email') }, { database: new PrismaDatabase(prisma) });
 */
export class PrismaDatabase extends SqlCore {
  constructor(client: Client) {
    const {
      _activeProvider,
      _runtimeDataModel: dataModel,
      _engineConfig: config,
    } = Object(client) as Internals;
    if (!dataModel)
      throw new RuleDefinitionError("PrismaDatabase needs a Prisma client, or a transaction's client.");
    const dialect = dialectNamed('PrismaDatabase', _activeProvider);
    const models = modelsOf(dataModel, config?.inlineSchema ?? '');
    super({
      dialect,
      owner: config ?? dataModel,
      // Prisma names this schema in its own queries, whatever the search path.
      schema:
        dialect === 'postgres' && config?.adapter ? (config.adapter.options?.schema ?? 'public') : undefined,
      moment: utcText,
      async query(statement) {
        const [text, values] = statement.render(DIALECTS[dialect].placeholder);
        return (await client.$queryRawUnsafe(text, ...values)) as unknown[];
      },
      models: () => models,
      modelOf: (delegate) => models.find(({ names }) => names[0] === (delegate as { name?: unknown }).name),
    });
  }
}
