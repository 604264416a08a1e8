import { withBracketKeys } from '../../base/bracket-keys.js';
import { isIndex } from '../../base/path.js';
import { isBlank, isContainer, setOwn, type Fields } from '../../base/values.js';

// Written here rather than taken from qs, which drops keys such as `constructor` and everything past its
// limits in silence, and which wants the query string where an adapter hands over its parsed keys.

/** Indexes up to here make a list even with gaps, as a form leaves them when a row is deleted. */
const SPARSE_INDEX_LIMIT = 1000;

/** No form nests deeper, and what middleware has put there may have no end. */
export const MAX_DEPTH = 64;

/** A field's name, which may have brackets, and its value. */
export type Entry = readonly [name: string, value: unknown];

class Branch {
  readonly values: unknown[] = [];
  readonly children = new Map<string, Branch>();
  /** The children that `[]` added. They come after those with an index. */
  readonly appended: Branch[] = [];
  result: unknown;
}

/** `a[b][]` is `a`, `b` and the empty key. A key with stray brackets is one plain key. */
function splitBrackets(key: string): string[] {
  const open = key.indexOf('[');
  if (open <= 0 || !key.endsWith(']')) return [key];
  const inner = key.slice(open + 1, -1).split('][');
  return inner.some((part) => part.includes('[') || part.includes(']'))
    ? [key]
    : [key.slice(0, open), ...inner];
}

function recordOf({ children, appended }: Branch): Fields {
  const record: Fields = {};
  for (const [key, child] of children) setOwn(record, key, child.result);
  let index = 0;
  for (const child of appended) {
    while (children.has(String(index))) index++;
    record[index++] = child.result;
  }
  return record;
}

function containerOf(branch: Branch): unknown {
  const entries = [...branch.children];
  const limit = SPARSE_INDEX_LIMIT + entries.length;
  if (!entries.every(([key]) => isIndex(key) && Number(key) < limit)) return recordOf(branch);
  entries.sort(([a], [b]) => Number(a) - Number(b));
  const items = [...entries.map(([, child]) => child), ...branch.appended].map(({ result }) => result);
  return withBracketKeys(
    items,
    entries.map(([key]) => key),
  );
}

/** A key that is sent twice, or both plain and with brackets, gives a list, so that no value is lost. */
function resultOf(branch: Branch): unknown {
  const { values, children, appended } = branch;
  if (children.size + appended.length === 0) return values.length === 1 ? values[0] : values.flat();
  // A blank one is the hidden field that stands for a group of checkboxes while none is ticked.
  const plain = values.filter((value) => !isBlank(value));
  return plain.length === 0
    ? containerOf(branch)
    : withBracketKeys([...plain, containerOf(branch)].flat(), []);
}

class Tree {
  private readonly root = new Branch();
  private readonly branches: Branch[] = [];

  add(keys: readonly string[], value: unknown): void {
    let branch = this.root;
    for (const key of keys) {
      const appends = key === '' && branch !== this.root;
      let child = appends ? undefined : branch.children.get(key);
      if (child === undefined) {
        this.branches.push((child = new Branch()));
        if (appends) branch.appended.push(child);
        else branch.children.set(key, child);
      }
      branch = child;
    }
    branch.values.push(value);
  }

  /** Children are younger than their parents, so going backwards needs no recursion, however deep they nest. */
  finish(): Fields {
    for (const branch of this.branches.reverse()) branch.result = resultOf(branch);
    return recordOf(this.root);
  }
}

function addField(tree: Tree, key: string, value: unknown): void {
  const keys = splitBrackets(key);
  // A parser has gathered the values of a repeated key; each has a `[]` of its own.
  const repeated = Array.isArray(value) && keys.includes('', 1);
  for (const each of repeated ? value : [value]) tree.add(keys, each);
}

/** Multer puts `qty[17]` at that place of a list. */
function hasHoles(value: unknown, depth = 0): boolean {
  if (!isContainer(value) || depth > MAX_DEPTH) return false;
  const items = Object.values(value);
  return (
    (Array.isArray(value) && items.length < value.length) || items.some((item) => hasHoles(item, depth + 1))
  );
}

/** Adds what a parser has nested already, piece by piece where it has holes or files must land in the same rows. */
function addNested(tree: Tree, keys: readonly string[], value: unknown, files: readonly string[][]): void {
  const depth = keys.length;
  const below = files.filter((path) => path.length > depth && path[depth - 1] === keys[depth - 1]);
  if (!isContainer(value) || depth > MAX_DEPTH || (below.length === 0 && !hasHoles(value, depth)))
    return tree.add(keys, value);
  for (const [key, child] of Object.entries(value)) addNested(tree, [...keys, key], child, below);
}

/** The text fields and the files of a query or a form as one input. */
export function nestForm(fields: readonly Entry[], files: readonly Entry[] = []): Fields {
  const tree = new Tree();
  const paths = files.map(([name]) => splitBrackets(name));
  for (const [key, value] of fields) {
    if (key.includes('[')) addField(tree, key, value);
    else addNested(tree, [key], value, paths);
  }
  files.forEach(([, file], index) => tree.add(paths[index], file));
  return tree.finish();
}

/** Nests the bracket keys of a query or a form. With none, the fields come back as they are. */
export function nestBrackets(fields: Fields): Fields {
  for (const key in fields) if (key.includes('[')) return nestForm(Object.entries(fields));
  return fields;
}
