import { RuleDefinitionError } from '../../base/definition-error.js';
import type { TableRef } from '../../definition/database.js';
import { findModel, type Router } from '../sql/connection.js';
import type { TypeOrmSource } from './connection.js';

export const DEFAULT = 'default';

/** An app's data sources, by name. */
export class Sources implements Router {
  constructor(readonly named: Map<string, TypeOrmSource>) {}

  all(): TypeOrmSource[] {
    return [...new Set(this.named.values())];
  }

  /** A data source's name wins over a schema's. */
  locate(ref: TableRef): [TypeOrmSource, TableRef] {
    const { named } = this;
    if (typeof ref === 'string' && ref.includes('.')) {
      const name = ref.slice(0, ref.indexOf('.'));
      const source = named.get(name);
      if (source) return [source, ref.slice(name.length + 1)];
    }
    const main = named.get(DEFAULT);
    if (main && (typeof ref === 'string' || main.modelOf(ref))) return [main, ref];
    const all = this.all();
    const source = all.find((each) => findModel(each, ref)) ?? (typeof ref === 'string' ? undefined : all[0]);
    if (source) return [source, ref];
    const names = [...named.keys()];
    throw new RuleDefinitionError(
      `no data source is the default. Write "${names[0]}.${ref}", or use another of: ${names.join(', ')}.`,
    );
  }
}
