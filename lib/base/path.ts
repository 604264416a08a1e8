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

/** Text that only one place in the input has. A dotted path will not do, as a key may hold a dot. */
export function placeOf(segments: readonly Segment[], rows: Rows): string {
  let row = 0;
  return JSON.stringify(segments.map((segment) => (segment === EACH ? `${rows[row++]}` : segment)));
}

export function isIndex(key: string): boolean {
  return /^(?:0|[1-9]\d{0,8})$/.test(key);
}
