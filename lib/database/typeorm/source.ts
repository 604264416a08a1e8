import type { DataSource, EntityManager } from 'typeorm';
import { RuleDefinitionError } from '../../base/definition-error.js';
import type { TableRef } from '../../definition/database.js';
import { Catalog } from './catalog.js';
import type { Run } from './dialect.js';

export const DEFAULT = 'default';

/** TypeORM's own brand, which needs no import of it. Reading the descriptor wakes no getter of a provider. */
export function isTypeOrm(value: unknown, kind: 'DataSource' | 'EntityManager'): boolean {
  if (typeof value !== 'object' || value === null) return false;
  const brand: unknown = Object.getOwnPropertyDescriptor(value, '@instanceof')?.value;
  return typeof brand === 'symbol' && (Symbol.keyFor(brand)?.endsWith(kind) ?? false);
}

/** The name in a data source's options, which TypeORM 1 keeps though it no longer reads it. */
export function ownName(dataSource: DataSource): string | undefined {
  return (dataSource.options as { name?: string }).name;
}

/** A data source, and the manager through which it is asked. */
export class Source {
  constructor(
    readonly catalog: Catalog,
    private readonly chosen?: EntityManager,
  ) {}

  static of(target: DataSource | EntityManager): Source {
    if (isTypeOrm(target, 'DataSource')) return new Source(new Catalog(target as DataSource));
    if (!isTypeOrm(target, 'EntityManager')) {
      throw new RuleDefinitionError('Expected a TypeORM DataSource or EntityManager.');
    }
    // TypeORM 0.3 has only `connection`.
    const manager = target as EntityManager;
    return new Source(new Catalog(manager.dataSource ?? manager.connection), manager);
  }

  /** Read each time, because libraries that carry a transaction in async context replace it. */
  get manager(): EntityManager {
    return this.chosen ?? this.catalog.dataSource.manager;
  }

  readonly run: Run = (sql, parameters) => this.manager.query(sql, parameters);

  /** In the driver's quotes. Those inside the name are doubled here, because TypeORM 0.3 leaves them be. */
  readonly quote = (identifier: string): string => {
    const [mark] = this.catalog.dataSource.driver.escape('');
    return mark + identifier.split(mark).join(mark + mark) + mark;
  };
}

/** The source that a rule means, and its table there. A data source's name wins over a schema's. */
export function locate(sources: ReadonlyMap<string, Source>, ref: TableRef): [Source, TableRef] {
  if (typeof ref === 'string' && ref.includes('.')) {
    const name = ref.slice(0, ref.indexOf('.'));
    const named = sources.get(name);
    if (named) return [named, ref.slice(name.length + 1)];
  }
  const main = sources.get(DEFAULT);
  if (main && (typeof ref === 'string' || main.catalog.entityOf(ref))) return [main, ref];
  const all = [...sources.values()];
  const source =
    all.find(({ catalog }) => catalog.entityOf(ref)) ?? (typeof ref === 'string' ? undefined : all[0]);
  if (source) return [source, ref];
  const names = [...sources.keys()];
  throw new RuleDefinitionError(
    `no data source is the default. Write "${names[0]}.${ref}", or use another of: ${names.join(', ')}.`,
  );
}
