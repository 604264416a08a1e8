import { blocks, booking, events, patch, query } from './everyday.js';
import { beacon, dictionary, grid, ids, invoice, profile, tree } from './shapes.js';
import { order, signUp } from './shop.js';
import type { Workload } from './workload.js';

export * from './everyday.js';
export * from './shapes.js';
export * from './shop.js';
export * from './workload.js';

export const workloads = {
  signUp,
  order: order(20, 128),
  bulk: order(1000, 8),
  query,
  patch,
  booking,
  events,
  blocks,
  beacon,
  profile,
  invoice,
  tree,
  dictionary,
  ids,
  grid,
  asyncOrder: { ...order(20, 128), form: 'asyncOrder' },
} satisfies Record<string, Workload>;

export type WorkloadName = keyof typeof workloads;
