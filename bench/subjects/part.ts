import assert from 'node:assert/strict';
import { compile, type CompileOptions, Rule, type RuleSet } from 'nestjs-rulebase/core';
import { type Subject, timer } from '../harness/subject.js';
import { asBody, orderRules, poolOf, times, workloads } from '../workloads/index.js';

interface Work {
  readonly rules: RuleSet;
  readonly options?: CompileOptions;
  readonly pool: () => object[];
}

const orders = (): object[] => poolOf(workloads.order);

/** The order's rules under one of its keys, without that key. */
function under(prefix: string): RuleSet {
  const entries = Object.entries(orderRules).filter(([path]) => path.startsWith(prefix));
  return Object.fromEntries(entries.map(([path, rules]) => [path.slice(prefix.length), rules]));
}

const KINDS = ['parcel', 'letter', 'pallet'];
const shipment = { label: 'required|string|max:32', grams: 'required|integer|min:1' };
const shipments = (): object[] =>
  times(16, (seed) =>
    asBody({
      rows: times(200, (row) => ({ kind: KINDS[row % 3], label: `No. ${seed + row}`, grams: row + 1 })),
    }),
  );

/** Times on the clock, with no zone, all through a year. */
const diary = (): object[] =>
  times(8, (seed) =>
    asBody({
      times: times(200, (row) => new Date(1.8e12 + (seed + row) * 157_000_000).toISOString().slice(0, 19)),
    }),
  );

const WORK: Record<string, Work> = {
  paths: { rules: orderRules, pool: orders },
  shape: {
    rules: {
      reference: orderRules.reference,
      currency: orderRules.currency,
      customer: ['required', Rule.shape(under('customer.'))],
      address: ['required', Rule.shape(under('address.'))],
      items: [orderRules.items, Rule.shape(under('items.*.'))],
    },
    pool: orders,
  },
  "blank: 'null'": { rules: orderRules, options: { blank: 'null' }, pool: orders },
  "blank: 'value'": { rules: orderRules, options: { blank: 'value' }, pool: orders },
  // The options have the same fields, since only then can the same rules be written plainly.
  in: {
    rules: {
      'rows.*.kind': `required|in:${KINDS.join()}`,
      'rows.*.label': shipment.label,
      'rows.*.grams': shipment.grams,
    },
    pool: shipments,
  },
  variant: {
    rules: { 'rows.*': Rule.variant('kind', { parcel: shipment, letter: shipment, pallet: shipment }) },
    pool: shipments,
  },
  UTC: { rules: { 'times.*': 'date' }, pool: diary },
  'Europe/Lisbon': { rules: { 'times.*': 'date' }, options: { timezone: 'Europe/Lisbon' }, pool: diary },
};

export function create(name: string): Subject {
  const { rules, options, pool: makePool } = WORK[name];
  const schema = compile(rules, options);
  const pool = makePool();
  const onClock = new Intl.DateTimeFormat('sv', {
    timeZone: options?.timezone ?? 'UTC',
    dateStyle: 'short',
    timeStyle: 'medium',
  });
  return {
    async answers() {
      const outputs = pool.map((input) => schema.validateSync(input).data as { times?: Date[] });
      assert.ok(outputs.every(Boolean));
      return outputs.map((output) => output.times?.map((time) => onClock.format(time)) ?? output);
    },
    sample: timer(pool, (input) => schema.validateSync(input).data),
  };
}
