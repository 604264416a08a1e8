import { RuleDefinitionError } from '../../base/definition-error.js';
import { isObject } from '../../rules/database/query.js';
import {
  dialectNamed,
  type ModelField,
  type OrmModel,
  perObject,
  unknownVersion,
} from '../sql/connection.js';
import { SqlCore } from '../sql/core.js';
import { DIALECTS } from '../sql/dialects/index.js';
import { asInstant, isZoneless, utcText } from '../sql/types/date-types.js';
import { blocksOf, labelsIn, schemaIn } from './schema-text.js';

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
  readonly _clientVersion?: string;
  readonly _engineConfig?: { inlineSchema?: string; adapter?: Adapter };
}

interface Adapter {
  readonly options?: { schema?: string };
  /** In Prisma 5, which keeps the adapter wrapped. */
  getConnectionInfo?(): { value?: { schemaName?: string } };
}

/** Nothing, if the schema's text lacks a model or an enum that only it can tell about. */
const modelsOf = perObject(({ models }: DataModel, source: string): OrmModel[] | undefined => {
  const blocks = blocksOf(source);
  const read: OrmModel[] = [];
  for (const [name, { dbName, schema, fields }] of Object.entries(models)) {
    // Before 7.10, a model's `@@schema` is only in the text.
    const body = blocks.get(name);
    if (schema === undefined && body === undefined) return undefined;
    if (!Array.isArray(fields) || fields.some(({ kind, type }) => kind === 'enum' && !blocks.has(type)))
      return undefined;
    read.push({
      names: [name],
      schema: schema ?? schemaIn(body ?? ''),
      table: dbName ?? name,
      fields: fields.filter(({ kind }) => kind !== 'object').map((field) => fieldOf(field, blocks)),
    });
  }
  return read;
});

/** Prisma names this schema in its own queries, whatever the search path. With no adapter, it sets the path. */
function schemaOf(adapter: Adapter | undefined): string | undefined {
  return adapter && (adapter.options?.schema ?? adapter.getConnectionInfo?.().value?.schemaName ?? 'public');
}

function fieldOf({ name, dbName, kind, type }: PrismaField, blocks: ReadonlyMap<string, string>): ModelField {
  const field = { name, column: dbName ?? name };
  if (type === 'Json') return { ...field, structured: true, write: (value) => JSON.stringify(value) };
  if (type === 'Decimal')
    return { ...field, write: (value) => (isObject(value) && 'toFixed' in value ? String(value) : value) };
  // Prisma takes no text without an offset, so that can only be meant as it is stored.
  if (type === 'DateTime')
    return { ...field, write: (value) => (isZoneless(value) ? value : asInstant(value)) };
  if (kind !== 'enum') return field;
  const labels = labelsIn(blocks.get(type) ?? '');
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
    if (typeof client?.$queryRawUnsafe !== 'function')
      throw new RuleDefinitionError("PrismaDatabase needs a Prisma client, or a transaction's client.");
    const {
      _activeProvider,
      _clientVersion,
      _runtimeDataModel: dataModel,
      _engineConfig: config,
    } = client as Internals;
    const models = dataModel?.models && modelsOf(dataModel, config?.inlineSchema ?? '');
    if (!models || !config || !_activeProvider)
      throw unknownVersion('PrismaDatabase', 'Prisma', _clientVersion, "the names of the models' tables");
    const dialect = dialectNamed('PrismaDatabase', _activeProvider);
    super({
      dialect,
      owner: config,
      session: () => client,
      schema: dialect === 'postgres' ? schemaOf(config.adapter) : undefined,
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
