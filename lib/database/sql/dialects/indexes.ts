import { sameName } from '../connection.js';
import type { IndexPart, UniqueIndex } from './dialect.js';
import { namesIn } from './tokens.js';

const FOLDING = /^(?:lower|upper|lcase|ucase|[blr]?trim|\w*unaccent|normalize)$/i;

/** A part that is an expression, or a column generated from one. */
export function expressionPart(
  written: string,
  columns: readonly string[],
  { column, stored = written, collation }: { column?: string; stored?: string; collation?: string } = {},
): IndexPart {
  const names = namesIn(written);
  const reads = columns.filter((name) => names.some((each) => sameName(each, name)));
  const code = written.replace(/'[^']*'(?:::[\w ]+)?/g, "''");
  const calls = [...code.matchAll(/(\w+)\s*\(/g)].map(([, name]) => name);
  const scrambles = /[|+*/%^<>=-]|\bCASE\b/i.test(code) || calls.some((name) => !FOLDING.test(name));
  return { column, reads, scrambles, compares: mayRaise(code) ? undefined : { stored, written, collation } };
}

/** A cast from text or a division fails for some values, and a look-up must not. The write will tell. */
function mayRaise(code: string): boolean {
  return /::(?!text|character|bpchar|citext|name|date\b)|[/%]|\bjson_extract\b|->/i.test(code);
}

/** Gathers a catalogue's rows, which are one for each part, into indexes. */
export function gather(rows: readonly (Omit<UniqueIndex, 'parts'> & { part: IndexPart })[]): UniqueIndex[] {
  const indexes = new Map<string, UniqueIndex & { parts: IndexPart[] }>();
  for (const { part, ...head } of rows) {
    const key = `${head.schema}.${head.name}`;
    const index = indexes.get(key) ?? { ...head, parts: [] };
    index.parts.push(part);
    indexes.set(key, index);
  }
  return [...indexes.values()];
}
