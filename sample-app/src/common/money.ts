import type { ColumnOptions } from 'typeorm';

/** An exact amount, as the text that the `decimal` rule gives. SQLite alone would hand back a number. */
export const MONEY: ColumnOptions = {
  type: 'decimal',
  precision: 12,
  scale: 2,
  transformer: {
    to: (amount: unknown) => amount,
    from: (stored: string | number | null) => (stored === null ? null : Number(stored).toFixed(2)),
  },
};

export function toCents(amount: string): number {
  return Math.round(Number(amount) * 100);
}

export function fromCents(cents: number): string {
  return (cents / 100).toFixed(2);
}
