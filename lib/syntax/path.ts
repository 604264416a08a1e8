import { EACH, type Segment } from '../base/path.js';

/** Splits a path at its dots. `\.` and `\*` are those characters themselves. */
export function parsePath(path: string): Segment[] {
  const escaped = path.includes('\\');
  return path.split(escaped ? /(?<!\\)\./ : '.').map((key) => {
    if (key === '*') return EACH;
    return escaped ? key.replace(/\\([.*])/g, '$1') : key;
  });
}
