import {
  decimalText,
  entityOf,
  exactNumber,
  fieldOf,
  itemsOf,
  numberText,
  objectIdText,
  unwrapped,
} from '../../base/entity.js';
import { isThenable, type Fields } from '../../base/values.js';
import { childAt } from '../../plan/field-ref.js';
import type { Field, PlanNode } from '../../plan/node.js';
import { timeOfDate } from '../../rules/date/calendar.js';
import { parseFormat, writeFormat } from '../../rules/date/format.js';
import { zoneOf } from '../../rules/date/services.js';

/**
 * An object whose fields are made when they are read. A rule may name a field that has no rules, so the keys are
 * not known beforehand, and a getter of an entity may ask the database.
 */
export function lazyRecord(keys: () => readonly string[], read: (key: string) => unknown): Fields {
  const get = (key: string | symbol): unknown => (typeof key === 'string' ? read(key) : undefined);
  return new Proxy<Fields>(
    {},
    {
      get: (_, key) => get(key),
      has: (_, key) => get(key) !== undefined,
      ownKeys: () => [...new Set(keys())],
      getOwnPropertyDescriptor(_, key) {
        const value = get(key);
        return value === undefined ? undefined : { value, enumerable: true, configurable: true };
      },
    },
  );
}

/** Reads an ORM's record as a response is read, and gives what the rules expect of input. */
export class StoredReader {
  /** Entities point at each other, and a comparison notices that only if it meets the same object again. */
  readonly #read = new Map<PlanNode | undefined, Map<object, unknown>>();

  constructor(private readonly timezone: string | undefined) {}

  read(raw: unknown, planned: PlanNode | undefined): unknown {
    // A relation that is loaded on demand is as absent as one that was not loaded.
    const value = isThenable(raw) || typeof raw === 'function' ? undefined : unwrapped(raw);
    if (value === undefined || value === null) return value;
    const node = planned?.unfold?.() ?? planned;
    const known = this.#read.get(node) ?? new Map<object, unknown>();
    this.#read.set(node, known);
    if (known.has(value)) return known.get(value);
    const entity = entityOf(value);
    if (entity !== undefined) return known.set(value, this.record(entity, node)).get(value);
    const items = itemsOf(value);
    if (items === undefined) return this.scalar(value, node?.field);
    const list: unknown[] = [];
    known.set(value, list);
    for (const item of items) list.push(this.read(item, childAt(node, `${list.length}`)));
    return list;
  }

  private record(entity: Fields, node: PlanNode | undefined): Fields {
    const values = new Map<string, unknown>();
    const isNamed = node !== undefined && node.each === undefined && node.children.length > 0;
    return lazyRecord(
      () => (isNamed ? node.children.map(({ key }) => key) : Object.keys(entity)),
      (key) => {
        if (!values.has(key)) values.set(key, this.read(fieldOf(entity, key), childAt(node, key)));
        return values.get(key);
      },
    );
  }

  /** A value that does not fit its field's type is still compared, as well as it can be. */
  private scalar(value: unknown, field: Field | undefined): unknown {
    const [format] = field?.paramsOf('date_format') ?? [];
    const time = format === undefined ? undefined : timeOfDate(value);
    if (time !== undefined && !Number.isNaN(time)) {
      // A `Z` at the end says that the time is in UTC.
      return writeFormat(parseFormat(format), time, format.endsWith('\\Z') ? 0 : zoneOf(this.timezone));
    }
    const [places] = field?.paramsOf('decimal') ?? [];
    const isNumber = field?.has('integer') || field?.has('numeric');
    const fitted = isNumber ? exactNumber(value) : places ? decimalText(value, Number(places)) : undefined;
    return (
      fitted ?? (typeof value === 'number' ? value : (numberText(value) ?? objectIdText(value) ?? value))
    );
  }
}
