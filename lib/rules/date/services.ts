import { RuleDefinitionError } from '../../base/definition-error.js';
import type { RuleContext } from '../../definition/context.js';
import type { Services } from '../../definition/services.js';
import { luxon } from '../../lazy/modules.cjs';
import { readOffset, readZoneName, type Zone } from './zone.js';

function zoneOf(name: unknown): Zone {
  if (name === undefined || name === 'UTC') return 0;
  if (typeof name === 'string') {
    const zone = readOffset(name) ?? readZoneName(name);
    if (zone !== undefined) return zone;
    // The runtime may know zones that are newer than our table.
    if (luxon().IANAZone.isValidZone(name)) return luxon().IANAZone.create(name);
  }
  throw new RuleDefinitionError(
    `The "timezone" option is "${String(name)}", which is no time zone. Use an IANA name such as "Europe/Lisbon".`,
  );
}

function isDayFirst(order: unknown): boolean {
  if (order === undefined || order === 'mdy' || order === 'dmy') return order === 'dmy';
  throw new RuleDefinitionError(`The "dateOrder" option is "${String(order)}". Use "mdy" or "dmy".`);
}

/** Throws a `RuleDefinitionError` for a `timezone`, `dateOrder` or `now` that the date rules cannot use. */
export function checkDateServices({ timezone, dateOrder, now }: Services): void {
  zoneOf(timezone);
  isDayFirst(dateOrder);
  if (now !== undefined && typeof now !== 'function') {
    throw new RuleDefinitionError('The "now" option must be a function that returns a Date.');
  }
}

export function defaultZone(context: RuleContext): Zone {
  return zoneOf(context.service('timezone'));
}

export function readsDayFirst(context: RuleContext): boolean {
  return isDayFirst(context.service('dateOrder'));
}

/** The clock is read once in a validation, so that all its fields mean the same `today`. */
export function presentInstant(context: RuleContext): number {
  return context.memo(presentInstant, () => Number(context.service('now')?.() ?? Date.now()));
}
