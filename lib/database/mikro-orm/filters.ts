import type { EntityMetadata, Platform } from '@mikro-orm/core';
import type { OwnFilter } from '../sql/connection.js';
import { fieldsIn } from '../sql/filter-fields.js';

interface Filter {
  readonly cond: unknown;
  readonly default?: boolean;
  /** The entities that a global filter is for, by name or by class. Left out, it is for all. */
  readonly entity?: unknown;
}

/** The filters that MikroORM applies to this entity unasked: its own, and those of the configuration. */
export function defaultFilters(meta: EntityMetadata, platform: Platform): OwnFilter[] {
  const all: Record<string, Filter> = { ...meta.filters, ...platform.getConfig().get('filters') };
  const isOurs = (entity: unknown): boolean => entity === meta.class || entity === meta.className;
  return Object.entries(all)
    .filter(([, filter]) => filter.default && (!filter.entity || [filter.entity].flat().some(isOurs)))
    .map(([name, { cond }]) => ({ title: `the filter "${name}"`, fields: fieldsIn(cond) }));
}
