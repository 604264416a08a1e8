// The known keys of a valid input, copied by hand.
import { SETTINGS } from '../workloads/index.js';

export type Fields = Record<string, unknown>;

export function copySignUp({ name, username, email, password, age, role, newsletter }: Fields): Fields {
  return { name, username, email, password, age, role, newsletter };
}

export function copyOrder(input: Fields): Fields {
  const customer = input.customer as Fields;
  const address = input.address as Fields;
  return {
    reference: input.reference,
    currency: input.currency,
    customer: { name: customer.name, email: customer.email },
    address: { line1: address.line1, city: address.city, country: address.country },
    items: (input.items as Fields[]).map(({ sku, qty, price, note }) => ({ sku, qty, price, note })),
  };
}

export function copyQuery({ page, limit, sort, inStock, maxPrice, addedAfter, term }: Fields): Fields {
  return { page, limit, sort, inStock, maxPrice, addedAfter, term };
}

export function datedQuery(copy: Fields): Fields {
  if (copy.addedAfter !== undefined) copy.addedAfter = new Date(copy.addedAfter as string);
  return copy;
}

const SETTING_KEYS = new Set(SETTINGS.map(({ key }) => key));

export function copyPatch(input: Fields): Fields {
  const copy: Fields = {};
  for (const key in input) if (SETTING_KEYS.has(key)) copy[key] = input[key];
  return copy;
}

/** All but the confirmation. */
export function copyBooking(input: Fields): Fields {
  const { arrival, departure, guests, children, payment, taxNumber, deposit, listing, password } = input;
  return { arrival, departure, guests, children, payment, taxNumber, deposit, listing, password };
}

export function datedBooking(input: Fields): Fields {
  const copy = copyBooking(input);
  copy.arrival = new Date(copy.arrival as string);
  copy.departure = new Date(copy.departure as string);
  return copy;
}

export function copyEvents(input: Fields): Fields {
  return {
    events: (input.events as Fields[]).map(({ id, time, address, labels }) => ({
      id,
      time: new Date(time as string),
      address,
      labels: (labels as string[] | undefined)?.slice(),
    })),
  };
}

function copyBlock(block: Fields): Fields {
  const { kind } = block;
  if (kind === 'paragraph') return { kind, words: block.words };
  return kind === 'gap' ? { kind, height: block.height } : { kind, file: block.file, width: block.width };
}

export function copyBlocks(input: Fields): Fields {
  return { blocks: (input.blocks as Fields[]).map(copyBlock) };
}
