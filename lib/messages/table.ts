import { EACH, type Rows, type Segment } from '../base/path.js';
import type { Messages } from './options.js';

export type MessageTable = ReadonlyMap<string, string>;

const EMPTY: MessageTable = new Map();

const tables = new WeakMap<Messages, MessageTable>();

function flatten(messages: Messages, prefix: string, table: Map<string, string>): MessageTable {
  for (const [key, entry] of Object.entries(messages)) {
    if (typeof entry === 'string') table.set(prefix + key.replaceAll('\\.', '.'), entry);
    else if (typeof entry === 'object' && entry !== null)
      flatten(entry as Messages, `${prefix}${key}.`, table);
  }
  return table;
}

/** Messages by dotted key, however they were nested. */
export function tableOf(messages: Messages | undefined): MessageTable {
  if (messages === undefined) return EMPTY;
  const table = tables.get(messages) ?? flatten(messages, '', new Map());
  tables.set(messages, table);
  return table;
}

/** A text for a field, which may hold only for some of its rows: `items.0.qty` beside `items.*.qty`. */
export interface FieldText {
  readonly text: string;
  /** The row that each `*` of the field must be, or `undefined` for any. */
  readonly rows: readonly (string | undefined)[];
  readonly wildcards: number;
}

export function holdsFor({ rows }: FieldText, actual: Rows): boolean {
  return rows.every((row, index) => row === undefined || row === `${actual[index]}`);
}

/** The entries whose key is `prefix`, a pattern for the path, then `suffix`; the most specific first. */
export function entriesFor(
  table: MessageTable,
  prefix: string,
  segments: readonly Segment[],
  suffix: string,
): FieldText[] {
  const path = segments.flatMap<Segment>((segment) => (segment === EACH ? segment : segment.split('.')));
  const entries: FieldText[] = [];
  for (const [key, text] of table) {
    if (key.length <= prefix.length + suffix.length || !key.startsWith(prefix) || !key.endsWith(suffix))
      continue;
    const pattern = key.slice(prefix.length, key.length - suffix.length).split('.');
    if (pattern.length !== path.length) continue;
    if (!pattern.every((part, index) => part === '*' || path[index] === EACH || part === path[index]))
      continue;
    const rows = pattern
      .filter((_, index) => path[index] === EACH)
      .map((part) => (part === '*' ? undefined : part));
    entries.push({ text, rows, wildcards: pattern.filter((part) => part === '*').length });
  }
  return entries.sort((a, b) => a.wildcards - b.wildcards);
}
