import type { Zone } from './zone.js';

/** How far a date in words lies from its start. */
export interface Shift {
  months: number;
  days: number;
  workdays: number;
  milliseconds: number;
}

/** What a text says about a moment. The rest comes from the clock, when the parts are resolved. */
export interface DateParts {
  year?: number;
  month?: number;
  day?: number;
  /** The month and the day change places where dates are written day first. */
  ambiguous?: boolean;
  /** Milliseconds from midnight. */
  time?: number;
  /** With no `time`, the day's start is meant and not the present hour. */
  wholeDay?: boolean;
  zone?: Zone;
  shift?: Shift;
  /** A weekday, 0 for Sunday: the `count`th after or before today, or with 0 the nearest from today on. */
  weekday?: { readonly day: number; readonly count: number };
  /** The weekday is the one in the same week, as in `monday next week`. */
  sameWeek?: boolean;
  /** The `count`th day or weekday of the month, where -1 is the last. */
  ofMonth?: { readonly day?: number; readonly count: number };
}

export function shiftOf(parts: DateParts): Shift {
  return (parts.shift ??= { months: 0, days: 0, workdays: 0, milliseconds: 0 });
}

/** One way to write a piece of a date. `read` gets the pattern's groups, and says whether they fit in. */
export interface Spelling {
  readonly pattern: string;
  read(parts: DateParts, groups: readonly (string | undefined)[]): boolean;
}
