import { itemsOf, unwrapped } from '../base/entity.js';
import { deeper, Misfit } from './misfit.js';
import type { SentKind } from './reading.js';

/** Gives the plain data for a value that is neither absent nor `null`, or throws a `Misfit`. */
export type Send = (value: NonNullable<unknown>, depth: number) => unknown;

/** A field or an item: whether it needs a value, and how that is sent. */
export interface FieldSender {
  readonly requiredBy: string | undefined;
  readonly nullable: boolean;
  readonly send: Send;
  /** Set where all values of this kind fit, so that generated code can pass the usual ones by itself. */
  readonly kind: SentKind | undefined;
}

export interface KeyedSender extends FieldSender {
  readonly key: string;
  /** Where an entity has its value. */
  readonly property: string;
}

/** What is sent under one key, or `undefined` to leave it out. */
export function sendAt(key: string | number, sender: FieldSender, given: unknown, depth: number): unknown {
  try {
    const value = unwrapped(given);
    if (value !== undefined && value !== null) return sender.send(value, depth);
    if (value === null && sender.nullable) return null;
    if (sender.requiredBy !== undefined) throw Misfit.of(sender.requiredBy, value);
    return undefined;
  } catch (error) {
    throw Misfit.below(key, error);
  }
}

/** Leaving an item out would move those after it, so an item with no value is `null` or does not fit. */
function sendItem(index: number, sender: FieldSender, item: unknown, depth: number): unknown {
  const sent = sendAt(index, sender, item, depth);
  if (sent !== undefined || sender.nullable) return sent ?? null;
  throw Misfit.below(index, new Misfit('has no value, which an item may lack only under "nullable"'));
}

/** `positions` are the items that have rules of their own, or none if they are hidden. */
export function listSender(
  rest: FieldSender | undefined,
  positions: ReadonlyMap<number, FieldSender | undefined> = new Map(),
): Send {
  return (value, depth) => {
    const items = itemsOf(value);
    if (items === undefined) throw Misfit.of('array', value);
    const inside = deeper(depth);
    const sent: unknown[] = [];
    for (let index = 0; index < items.length; index++) {
      const sender = positions.size > 0 && positions.has(index) ? positions.get(index) : rest;
      if (sender === undefined) continue;
      const item = items[index];
      sent.push(
        sender.kind === 'string' && typeof item === 'string' ? item : sendItem(index, sender, item, inside),
      );
    }
    if (positions.size === 0) return sent;
    for (const [index, sender] of positions)
      if (sender && index >= items.length) sendAt(index, sender, undefined, inside);
    return sent;
  };
}
