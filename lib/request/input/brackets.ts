import { byBracketKeys, withBracketKeys } from '../../base/bracket-keys.js';
import { isIndex } from '../../base/path.js';
import { isBlank, isContainer, setOwn, type Fields } from '../../base/values.js';
import { MAX_DEPTH, type Entry } from './sent/restore.js';

// Written here rather than taken from qs, which drops keys such as `constructor` and everything past its
// limits in silence, and which wants the query string where an adapter hands over its parsed keys.

/** Indexes up to here make a list even with gaps, as a form leaves them when a row is deleted. */
const SPARSE_INDEX_LIMIT = 1000;

/** More levels than any `limits.depth` lets pass. The rest of a longer name is one key. */
export const MAX_BRACKETS = 520;

const NO_KEYS: readonly string[] = [];

/** A value on its way down to its place. */
interface Item {
  readonly keys: readonly string[];
  /** How many of the keys lie behind it. */
  at: number;
  readonly value: unknown;
  readonly isFile: boolean;
}

/** The name before its brackets. A name with stray brackets is one plain key. */
function rootOf(name: string): string {
  const open = name.indexOf('[');
  const isPlain = open <= 0 || !name.endsWith(']') || /\[[^[\]]*\[|\][^[]/.test(name.slice(open));
  return isPlain ? name : name.slice(0, open);
}

/** `[b][]` is `b` and the empty key. */
function splitBrackets(brackets: string): readonly string[] {
  if (brackets === '') return NO_KEYS;
  const keys = brackets.slice(1, -1).split('][', MAX_BRACKETS);
  if (keys.length === MAX_BRACKETS) keys.push(brackets.slice(keys.join('][').length + 2));
  return keys;
}

/** Whether a key is a place in a list of `count` items, and not an id. */
function isPlace(key: string, count: number): boolean {
  return isIndex(key) && Number(key) < SPARSE_INDEX_LIMIT + count;
}

/** A list where the keys are places in one. Those that `[]` added come after those with an index. */
function containerOf(children: [string, unknown][], appended: readonly unknown[]): unknown {
  if (children.every(([key]) => isPlace(key, children.length))) {
    children.sort(([a], [b]) => Number(a) - Number(b));
    const items = children.map(([, child]) => child).concat(appended);
    return withBracketKeys(
      items,
      children.map(([key]) => key),
    );
  }
  const record: Fields = {};
  for (const [key, child] of children) setOwn(record, key, child);
  let index = 0;
  for (const child of appended) {
    while (Object.hasOwn(record, index)) index++;
    record[index] = child;
  }
  return record;
}

/** Multer puts `qty[17]` at that place of a list. A value with no such list in it comes back as it is. */
function withoutHoles(value: unknown, depth = 0): unknown {
  if (!isContainer(value) || depth > MAX_DEPTH) return value;
  const children = Object.entries(value);
  let isChanged = Array.isArray(value) && children.length < value.length;
  for (const child of children) {
    const closed = withoutHoles(child[1], depth + 1);
    isChanged ||= !Object.is(closed, child[1]);
    child[1] = closed;
  }
  return isChanged ? containerOf(children, []) : value;
}

/** Most branches have one value, which needs no sorting. */
function nestOne({ keys, at, value }: Item): unknown {
  let nested = value;
  for (let index = keys.length - 1; index >= at; index--) {
    const key = keys[index];
    if (key === '') nested = withBracketKeys([nested], NO_KEYS);
    else if (isPlace(key, 1)) nested = withBracketKeys([nested], [key]);
    else nested = { [key]: nested };
  }
  return nested;
}

/** Takes apart what a parser has nested already, so that files can land in the same rows. */
function opened(item: Item): Item[] {
  if (item.isFile || item.at < item.keys.length || !isContainer(item.value)) return [item];
  const children = (Array.isArray(item.value) && byBracketKeys(item.value)) || item.value;
  return Object.entries(children).map(([key, value]) => ({ keys: [key], at: 0, value, isFile: false }));
}

/** A key that is sent twice, or both plain and with brackets, gives a list, so that no value is lost. */
function nest(items: readonly Item[]): unknown {
  if (items.length === 1) return nestOne(items[0]);
  const hasFilesBelow = items.some(({ isFile, keys, at }) => isFile && at < keys.length);
  const values: unknown[] = [];
  const appended: unknown[] = [];
  const branches = new Map<string, Item[]>();
  for (const item of hasFilesBelow ? items.flatMap(opened) : items) {
    const key = item.keys[item.at++];
    if (key === undefined) values.push(item.value);
    else if (key === '') appended.push(nestOne(item));
    else if (!branches.get(key)?.push(item)) branches.set(key, [item]);
  }
  if (branches.size + appended.length === 0) return values.flat();
  const children = Array.from(branches, ([key, branch]): [string, unknown] => [key, nest(branch)]);
  const container = containerOf(children, appended);
  // A blank one is the hidden field that stands for a group of checkboxes while none is ticked.
  const plain = values.filter((value) => !isBlank(value));
  return plain.length === 0 ? container : withBracketKeys([...plain, container].flat(), NO_KEYS);
}

function nestField(root: string, entries: readonly Entry[], files: ReadonlySet<Entry>): unknown {
  const items: Item[] = [];
  for (const entry of entries) {
    const keys = splitBrackets(entry[0].slice(root.length));
    const isFile = files.has(entry);
    const value = isFile ? entry[1] : withoutHoles(entry[1]);
    // A parser has gathered the values of a repeated name; each has a `[]` of its own.
    for (const each of Array.isArray(value) && keys.includes('') ? value : [value])
      items.push({ keys, at: 0, value: each, isFile });
  }
  return items.length === 0 ? [] : nest(items);
}

/** A field that is made when it is first read, so that one which has no rules costs next to nothing. */
function defineLazily(record: Fields, key: string, make: () => unknown): void {
  const set = (value: unknown): unknown => {
    Reflect.defineProperty(record, key, { value, writable: true, enumerable: true, configurable: true });
    return value;
  };
  Object.defineProperty(record, key, { get: () => set(make()), set, enumerable: true, configurable: true });
}

/** The text fields and the files of a query or a form as one input. */
export function nestForm(fields: readonly Entry[], files: readonly Entry[] = []): Fields {
  const roots = new Map<string, Entry[]>();
  for (const entry of fields.concat(files)) {
    const root = rootOf(entry[0]);
    if (!roots.get(root)?.push(entry)) roots.set(root, [entry]);
  }
  const form: Fields = {};
  const uploads = new Set(files);
  for (const [root, entries] of roots) {
    const [[name, value]] = entries;
    if (entries.length === 1 && name === root && !isContainer(value)) setOwn(form, root, value);
    else defineLazily(form, root, () => nestField(root, entries, uploads));
  }
  return form;
}

/** Nests the bracket keys of a query or a form. With none, the fields come back as they are. */
export function nestBrackets(fields: Fields, names = Object.keys(fields)): Fields {
  const hasBrackets = names.some((name) => name.includes('['));
  return hasBrackets ? nestForm(names.map((name) => [name, fields[name]])) : fields;
}

/** What a form may have once it has brackets. Within Fastify's 1 MB, a form that people fill in stays below these. */
const MOST = { roots: 10_000, values: 50_000, brackets: 200_000 };

/** The limit that a form is past, if it is too large to nest. */
export function nestingLimitOf(fields: Fields, names: readonly string[]): number | undefined {
  let values = 0;
  let brackets = 0;
  for (const name of names) {
    if (!name.includes('[')) continue;
    const count = Array.isArray(fields[name]) ? fields[name].length : 1;
    if ((values += count) > MOST.values) return MOST.values;
    for (let at = 0, depth = 0; depth < MAX_BRACKETS && (at = name.indexOf('[', at) + 1) > 0; depth++)
      brackets += count;
    if (brackets > MOST.brackets) return MOST.brackets;
  }
  if (values === 0 || names.length <= MOST.roots) return undefined;
  const roots = new Set<string>();
  return names.some((name) => roots.add(name.split('[', 1)[0]).size > MOST.roots) ? MOST.roots : undefined;
}
