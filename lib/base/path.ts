/** The `*` of a path. It is no string, so that a key may itself be an asterisk. */
export const EACH: unique symbol = Symbol.for('nestjs-rulebase.each');

export type Segment = string | typeof EACH;

/** The index or key that each `*` of a path stands for, outermost first. */
export type Rows = readonly (string | number)[];

export const NO_ROWS: Rows = [];

/** The dotted path, with each `*` replaced by its row while there is one. */
export function formatPath(segments: readonly Segment[], rows: Rows = NO_ROWS): string {
  let path = '';
  let row = 0;
  for (let index = 0; index < segments.length; index++) {
    const segment = segments[index];
    const key = segment === EACH ? (rows[row++] ?? '*') : segment;
    path = index === 0 ? `${key}` : `${path}.${key}`;
  }
  return path;
}

/** The rows of a list's item. */
export function withRow(rows: Rows, row: Rows[number]): Rows {
  return rows.length === 0 ? [row] : [...rows, row];
}

export function isIndex(key: string): boolean {
  return /^(?:0|[1-9]\d{0,8})$/.test(key);
}
