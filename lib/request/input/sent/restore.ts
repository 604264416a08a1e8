import { isIndex } from '../../../base/path.js';
import { isContainer, type Fields } from '../../../base/values.js';
import { asUtf8, LOST, type Pair, type SentText } from './text.js';
import { unescaped } from './urlencoded.js';

// Parsers disagree on ids, long lists and broken escapes, so a field is taken as the client sent it. But the app's
// own parser or middleware may have changed it on purpose, and that must stand. So a field is restored only
// if the parsed one has exactly the texts that were sent, under the same names.

/** No parser nests a form deeper, and what middleware has put there may have no end. */
export const MAX_DEPTH = 64;

/** A field's name, which may have brackets, and its value. */
export type Entry = readonly [name: string, value: unknown];

export interface Restored {
  readonly entries: Entry[];
  /** Whether each field is as it was sent, and none is missing. */
  isWhole: boolean;
  /** Whether a field has fewer values than were sent. */
  isShort: boolean;
  /** Whether a text could not be decoded. It then has a replacement character. */
  isGarbled: boolean;
}

/** What was parsed and what was sent under one name, whatever its brackets. */
interface FormField {
  readonly parsed: Entry[];
  readonly sent: Pair[];
}

/** A parsed text, under what stays of its brackets. */
type Leaf = readonly [keys: string, text: string | undefined];

function rootOf(name: string): string {
  const open = name.indexOf('[');
  return open > 0 ? name.slice(0, open) : name;
}

/** What stays of a name's brackets under every parser: the keys that are no numbers. */
function keysOf(name: string): string {
  const open = name.indexOf('[');
  return open > 0 ? name.slice(open).replace(/(?:\[\d+\]|[[\]])+/g, '/') : '/';
}

/** The first answer that `find` has for the text, or for what one parser or another makes of it. */
function byAnyReading<T>(sent: SentText, find: (text: string | undefined) => T | undefined): T | undefined {
  const { text, written, octets, isGarbled } = sent;
  if (written === undefined || octets === undefined) return find(text);
  return (
    find(text) ??
    // A parser gives up on all of a text's escapes when one is broken. A URL's own bytes reach it as Latin-1.
    find(written) ??
    find(asUtf8(written)) ??
    find(unescaped(written) ?? written) ??
    find(unescaped(asUtf8(written)) ?? written) ??
    // One that ignores the charset reads the bytes as UTF-8 or as Latin-1. Multer may give no value at all.
    find(asUtf8(octets)) ??
    (isGarbled ? undefined : find(octets)) ??
    find(undefined)
  );
}

/**
 * The texts in a parsed field. `isText` is false for what no parser of forms makes of the pairs, such as a part
 * that was parsed as JSON. The search then stops, so it costs no more than the pairs do.
 */
function leavesOf({ parsed, sent }: FormField): { leaves: Leaf[]; isText: boolean } {
  const leaves: Leaf[] = [];
  let ids: Set<string> | undefined;
  // A parser numbers the items of a list that it finds too long to be one.
  const isSent = (key: string): boolean =>
    !isIndex(key) ||
    Number(key) < sent.length ||
    (ids ??= new Set(sent.flatMap(({ name }) => name.text.split(/[[\]]/)))).has(key);
  // A name that was left escaped is up to nine times as long.
  let room = 9 * sent.reduce((sum, { name }) => sum + name.text.length + 1, 0);
  const add = (keys: string, value: unknown, depth: number): boolean => {
    if (typeof value === 'string' || value === undefined)
      return (room -= keys.length) >= 0 && leaves.push([keys, value]) <= sent.length;
    const items = isContainer(value) && depth < MAX_DEPTH ? Object.entries(value) : [];
    const addItem = ([key, item]: [string, unknown]): boolean =>
      Array.isArray(value)
        ? add(keys, item, depth + 1)
        : isSent(key) && add(keys + keysOf(`_[${key}]`).slice(1), item, depth + 1);
    return items.length > 0 && items.every(addItem);
  };
  return { leaves, isText: parsed.every(([name, value]) => add(keysOf(name), value, 0)) };
}

/** For each keys and text, its places among the leaves, the first one last. */
type Places = Map<string, Map<string | undefined, number[]>>;

function placesOf(leaves: readonly Leaf[]): Places {
  const places: Places = new Map();
  for (let at = leaves.length - 1; at >= 0; at--) {
    const [keys, text] = leaves[at];
    const texts = places.get(keys) ?? new Map<string | undefined, number[]>();
    if (!texts.get(text)?.push(at)) places.set(keys, texts.set(text, [at]));
  }
  return places;
}

/** The pairs in the order of the parsed texts, which middleware may have sorted, if they are the same texts. */
function match(sent: readonly Pair[], places: Places): Pair[] | undefined {
  const ordered = new Array<Pair>(sent.length);
  for (const pair of sent) {
    const texts = byAnyReading(pair.name, (name) => (name === undefined ? name : places.get(keysOf(name))));
    const at = texts && byAnyReading(pair.value, (text) => texts.get(text)?.pop());
    if (at === undefined) return undefined;
    ordered[at] = pair;
  }
  return ordered;
}

/** The signs that a parser leaves in a text when it does not know a charset. */
const MISREAD = /\ufffd|%[89a-f][\da-f]/i;

/** Whether the app has changed text that its parser had misread. That change cannot be made again to the right text. */
function isLost(root: string, sent: readonly Pair[], leaves: readonly Leaf[]): boolean {
  if (!sent.some(({ name, value }) => name.isGarbled || value.isGarbled)) {
    const isForeign = ({ value }: Pair): boolean => !!value.octets && asUtf8(value.octets) !== value.text;
    return sent.some(isForeign) && leaves.some(([keys, text]) => MISREAD.test(keys + (text ?? LOST)));
  }
  // The app may have told its parser to expect Latin-1, which makes sense of what is no UTF-8.
  const texts = new Set(leaves.map(([, text]) => text));
  const isRead = ({ value }: Pair): boolean =>
    !value.isGarbled || (texts.has(value.octets) && !value.written?.includes('\0'));
  return MISREAD.test(root) || !sent.every(isRead);
}

export function valuesIn(value: object): number {
  const seen = new Set([value]);
  let count = 0;
  for (const container of seen) {
    for (const item of Object.values(container)) {
      if (typeof item === 'object' && item !== null) seen.add(item);
      else count++;
    }
  }
  return count;
}

/** Most fields have one value, which every parser reads right. */
function isAsSent({ parsed, sent }: FormField): boolean {
  if (parsed.length !== 1 || sent.length !== 1) return false;
  const [[key, text]] = parsed;
  const [{ name, value }] = sent;
  return key === name.text && text === value.text && !name.isGarbled && !value.isGarbled;
}

function restoreField(root: string, field: FormField, restored: Restored): void {
  const { parsed, sent } = field;
  if (isAsSent(field)) return void restored.entries.push(parsed[0]);
  const { leaves, isText } = leavesOf(field);
  const pairs = isText && leaves.length === sent.length ? match(sent, placesOf(leaves)) : undefined;
  for (const { name, value } of pairs ?? []) {
    restored.entries.push([name.text, value.text]);
    if (name.isGarbled || value.isGarbled) restored.isGarbled = true;
  }
  if (pairs) return;
  restored.isWhole = false;
  restored.isShort ||= valuesIn(parsed.map(([, value]) => value)) < sent.length;
  // Multer reads names as Latin-1.
  const name = sent.length === 0 || sent[0].name.isGarbled ? root : rootOf(sent[0].name.text);
  if (isLost(root, sent, leaves)) {
    restored.entries.push([name, LOST]);
    restored.isGarbled = true;
  } else for (const [key, value] of parsed) restored.entries.push([name + key.slice(root.length), value]);
}

/** The fields of a query or a form, each as it was sent unless the app has changed it. */
export function restore(parsed: Fields, pairs: readonly Pair[]): Restored {
  const restored: Restored = { entries: [], isWhole: true, isShort: false, isGarbled: false };
  const fields = new Map<string, FormField>();
  for (const key of Object.keys(parsed)) {
    const entry: Entry = [key, parsed[key]];
    if (!fields.get(rootOf(key))?.parsed.push(entry)) fields.set(rootOf(key), { parsed: [entry], sent: [] });
  }
  const find = (name: string | undefined): FormField | undefined =>
    name === undefined ? name : fields.get(rootOf(name));
  for (const pair of pairs) {
    const field = byAnyReading(pair.name, find) ?? find(pair.name.octets);
    if (field) field.sent.push(pair);
    else Object.assign(restored, { isWhole: false, isShort: true });
  }
  for (const [root, field] of fields) restoreField(root, field, restored);
  return restored;
}
