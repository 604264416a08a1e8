import { PARTS, type NestedPart, type RuleCall, type RuleObject } from '../definition/rule-set.js';

/** All that some rules say, as a flat list. What cannot be looked into, as a function cannot, stands for itself. */
export type Outline = readonly unknown[];

/** Past this, rules are left to be planned again. It also ends the outline of a shape that makes itself anew. */
const LONGEST = 2000;

function isScalar(value: unknown): boolean {
  return typeof value !== 'object' || value === null;
}

/** A payload that is an object may hold anything, and may change. */
function isOpaque({ kind, payload }: Partial<RuleCall>): boolean {
  return kind === 'call' && !isScalar(payload) && !(Array.isArray(payload) && payload.every(isScalar));
}

function contentsOf(value: object): readonly unknown[] {
  if (Array.isArray(value)) return [Array, ...value];
  if (PARTS in value) return [PARTS, ...(value as RuleObject)[PARTS]()];
  if (value instanceof Map) return [Map, ...value];
  if (isOpaque(value)) return [Symbol('unlike any other')];
  const { kind, name, rules, ...rest } = value as Partial<NestedPart>;
  if (kind === 'nested') return Object.keys(rest).length === 0 ? [kind, name, rules?.()] : [rules];
  return [Object, ...Object.entries(value).flat()];
}

function isReadable(value: unknown): value is object {
  if (isScalar(value)) return false;
  const isPlain =
    Object.getPrototypeOf(value) === Object.prototype &&
    !('message' in (value as object) && 'passes' in (value as object));
  return isPlain || Array.isArray(value) || value instanceof Map || PARTS in (value as object);
}

/** By this, builders that `rules()` calls anew are seen to say what they said before. */
export function outlineOf(rules: unknown): Outline | undefined {
  const outline: unknown[] = [];
  const around: unknown[] = [];
  const add = (value: unknown): boolean => {
    if (!isReadable(value) || around.includes(value)) return outline.push(value) < LONGEST;
    const contents = contentsOf(value);
    around.push(value);
    const fits = outline.push(contents.length) < LONGEST && contents.every(add);
    around.pop();
    return fits;
  };
  try {
    return add(rules) ? outline : undefined;
  } catch {
    // Planning meets the same mistake, and names its field.
    return undefined;
  }
}

export function isSameOutline(one: Outline | undefined, other: Outline | undefined): boolean {
  return (
    one !== undefined && one.length === other?.length && one.every((item, index) => item === other[index])
  );
}
