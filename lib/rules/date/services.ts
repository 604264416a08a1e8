import { BoundedCache } from '../../base/bounded-cache.js';
import { RuleDefinitionError } from '../../base/definition-error.js';
import type { RuleContext } from '../../definition/context.js';
import type { Services } from '../../definition/services.js';
import { namedZone, readOffset, type Zone } from './zone.js';

/** With `by-separator`, slashes are month first and all else day first, even where that gives no date. */
export type DateOrder = Services['dateOrder'] | 'by-separator';

const zones = new BoundedCache<unknown, Zone>(1024);

function findZone(name: unknown): Zone {
  const zone = typeof name === 'string' ? (readOffset(name) ?? namedZone(name)) : undefined;
  if (zone !== undefined) return zone;
  throw new RuleDefinitionError(
    `The "timezone" option is "${String(name)}", which is no time zone. Use an IANA name such as "Europe/Lisbon".`,
  );
}

/** The zone that the `timezone` option names. */
export function zoneOf(name: unknown): Zone {
  return name === undefined || name === 'UTC' ? 0 : zones.obtain(name, findZone);
}

export function orderOf(order: unknown): DateOrder {
  if (order === undefined || order === 'mdy' || order === 'dmy') return order;
  throw new RuleDefinitionError(`The "dateOrder" option is "${String(order)}". Use "mdy" or "dmy".`);
}

/** Throws a `RuleDefinitionError` for a `timezone`, `dateOrder` or `now` that the date rules cannot use. */
export function checkDateServices({ timezone, dateOrder, now }: Services): void {
  zoneOf(timezone);
  orderOf(dateOrder);
  if (now !== undefined && typeof now !== 'function') {
    throw new RuleDefinitionError('The "now" option must be a function that returns a Date.');
  }
}

/** The clock is read once in a validation, so that all its fields mean the same `today`. */
export function presentInstant(context: RuleContext): number {
  return context.memo(presentInstant, () => Number(context.service('now')?.() ?? Date.now()));
}
