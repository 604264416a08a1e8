import { itemsOf, unwrapped } from '../base/entity.js';
import { deeper, Misfit } from './misfit.js';
import type { Kind } from './reading.js';

/** Gives the plain data for a value that is neither absent nor `null`, or throws a `Misfit`. */
export type Send = (value: NonNullable<unknown>, depth: number) => unknown;

/** A field or an item: whether it needs a value, and how that is sent. */
export interface Slot {
  readonly requiredBy: string | undefined;
  readonly nullable: boolean;
  readonly send: Send;
  /** Set where all values of this kind fit, so that generated code can pass the usual ones by itself. */
  readonly kind: Kind | undefined;
}

export interface KeyedSlot extends Slot {
  readonly key: string;
  /** Where an entity has its value. */
  readonly property: string;
}

/** What is sent under one key, or `undefined` to leave it out. */
export function sendAt(key: string | number, slot: Slot, given: unknown, depth: number): unknown {
  try {
    const value = unwrapped(given);
    if (value !== undefined && value !== null) return slot.send(value, depth);
    if (value === null && slot.nullable) return null;
    if (slot.requiredBy !== undefined) throw Misfit.of(slot.requiredBy, value);
    return undefined;
  } catch (error) {
    throw Misfit.below(key, error);
  }
}

/** Leaving an item out would move those after it, so an item with no value is `null` or does not fit. */
function sendItem(index: number, slot: Slot, item: unknown, depth: number): unknown {
  const sent = sendAt(index, slot, item, depth);
  if (sent !== undefined || slot.nullable) return sent ?? null;
  throw Misfit.below(index, new Misfit('has no value, which an item may lack only under "nullable"'));
}

/** `positions` are the items that have rules of their own, or none if they are hidden. */
export function listSender(
  rest: Slot | undefined,
  positions: ReadonlyMap<number, Slot | undefined> = new Map(),
): Send {
  return (value, depth) => {
    const items = itemsOf(value);
    if (items === undefined) throw Misfit.of('array', value);
    const inside = deeper(depth);
    const sent: unknown[] = [];
    for (let index = 0; index < items.length; index++) {
      const slot = positions.size > 0 && positions.has(index) ? positions.get(index) : rest;
      if (slot === undefined) continue;
      const item = items[index];
      sent.push(
        slot.kind === 'string' && typeof item === 'string' ? item : sendItem(index, slot, item, inside),
      );
    }
    if (positions.size === 0) return sent;
    for (const [index, slot] of positions)
      if (slot && index >= items.length) sendAt(index, slot, undefined, inside);
    return sent;
  };
}
