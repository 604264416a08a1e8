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

function rootOf(name: string): string {
  const open = name.indexOf('[');
  return open > 0 ? name.slice(0, open) : name;
}

/** What stays of a name's brackets under every parser: the keys that are no numbers. */
function keysOf(name: string): string {
  return `[${name.slice(rootOf(name).length)}`.replace(/(?:\[\d+\]|[[\]])+/g, '/');
}

/** The first answer that `find` has for the text, or for what one parser or another makes of it. */
function byAnyReading<T>(sent: SentText, find: (text: string) => T | undefined): T | undefined {
  const { text, written, octets } = sent;
  let found = find(text);
  if (found !== undefined || written === undefined || octets === undefined) return found;
  // A parser gives up on all of a text's escapes when one is broken, and takes bytes for UTF-8 or for Latin-1.
  for (const each of [written, asUtf8(written)]) found ??= find(each) ?? find(unescaped(each) ?? each);
  return found ?? find(asUtf8(octets)) ?? (sent.isGarbled ? undefined : find(octets));
}

/** The values of a parsed field, each under its `keysOf`. It stops once they cannot be the ones that were sent. */
function leavesOf(parsed: readonly Entry[], sent: readonly Pair[]): Entry[] {
  const leaves: Entry[] = [];
  let ids: Set<string> | undefined;
  // A parser numbers the items of a list that it finds too long to be one.
  const isNewId = (key: string): boolean =>
    isIndex(key) &&
    Number(key) >= sent.length &&
    !(ids ??= new Set(sent.flatMap(({ name }) => name.text.split(/[[\]]/)))).has(key);
  const add = (keys: string, value: unknown, depth: number): void => {
    const items = isContainer(value) && depth < MAX_DEPTH ? Object.entries(value) : [];
    if (items.length === 0) leaves.push([keys, value]);
    for (const [key, item] of items) {
      if (leaves.length > sent.length) return;
      const own = Array.isArray(value) ? '' : isNewId(key) ? LOST : keysOf(`_[${key}]`).slice(1);
      add(keys + own, item, depth + 1);
    }
  };
  for (const [name, value] of parsed) add(keysOf(name), value, 0);
  return leaves;
}

/** The pairs in the order of the parsed values, which middleware may have sorted, if they are the same texts. */
function match(sent: readonly Pair[], leaves: readonly Entry[]): Pair[] | undefined {
  // A name that was left escaped is up to nine times as long. A part that was parsed as JSON may have any keys.
  const room = sent.reduce((sum, { name }, at) => sum + 9 * name.text.length + 1 - leaves[at][0].length, 0);
  if (room < 0) return undefined;
  const places = new Map<string, Map<unknown, number[]>>();
  for (let at = leaves.length - 1; at >= 0; at--) {
    const [keys, value] = leaves[at];
    const values = places.get(keys) ?? new Map<unknown, number[]>();
    if (!values.get(value)?.push(at)) places.set(keys, values.set(value, [at]));
  }
  const ordered = new Array<Pair>(sent.length);
  for (const pair of sent) {
    const values = byAnyReading(pair.name, (name) => places.get(keysOf(name)));
    const take = (text?: string): number | undefined => values?.get(text)?.pop();
    // Multer has no value at all for a part in a charset that it does not know.
    const at = byAnyReading(pair.value, take) ?? (pair.value.octets === undefined ? undefined : take());
    if (at === undefined) return undefined;
    ordered[at] = pair;
  }
  return ordered;
}

/** Whether the app has changed text that its parser had misread. That change cannot be made again to the right text. */
function isLost(root: string, sent: readonly Pair[], leaves: readonly Entry[]): boolean {
  const isMisread = (text: unknown = LOST): boolean =>
    typeof text === 'string' && /\ufffd|%[89a-f][\da-f]/i.test(text);
  const values = new Set(leaves.map(([, value]) => value));
  if (sent.some(({ name, value }) => name.isGarbled || value.isGarbled))
    // The app may have told its parser to expect Latin-1, which makes sense of what is no UTF-8.
    return isMisread(root) || sent.some(({ value }) => value.isGarbled && !values.has(value.octets));
  const isForeign = sent.some(({ value }) => value.octets && asUtf8(value.octets) !== value.text);
  return isForeign && [...values].some(isMisread);
}

function restoreField(root: string, parsed: readonly Entry[], sent: readonly Pair[], into: Restored): void {
  const leaves = leavesOf(parsed, sent);
  const pairs = leaves.length === sent.length ? match(sent, leaves) : undefined;
  for (const { name, value } of pairs ?? []) {
    into.entries.push([name.text, value.text]);
    if (name.isGarbled || value.isGarbled) into.isGarbled = true;
  }
  if (pairs) return;
  into.isWhole = false;
  into.isShort ||= leaves.length < sent.length;
  // Multer reads names as Latin-1.
  const name = sent.length === 0 || sent[0].name.isGarbled ? root : rootOf(sent[0].name.text);
  if (isLost(root, sent, leaves)) {
    into.entries.push([name, LOST]);
    into.isGarbled = true;
  } else for (const [key, value] of parsed) into.entries.push([name + key.slice(root.length), value]);
}

/** The fields of a query or a form, each as it was sent unless the app has changed it. */
export function restore(parsed: Fields, pairs: readonly Pair[]): Restored {
  const restored: Restored = { entries: [], isWhole: true, isShort: false, isGarbled: false };
  const fields = new Map<string, [parsed: Entry[], sent: Pair[]]>();
  for (const entry of Object.entries(parsed))
    if (!fields.get(rootOf(entry[0]))?.[0].push(entry)) fields.set(rootOf(entry[0]), [[entry], []]);
  const sentUnder = (name: string): Pair[] | undefined => fields.get(rootOf(name))?.[1];
  for (const pair of pairs) {
    const sent = byAnyReading(pair.name, sentUnder) ?? sentUnder(pair.name.octets ?? pair.name.text);
    if (!sent?.push(pair)) Object.assign(restored, { isWhole: false, isShort: true });
  }
  for (const [root, field] of fields) restoreField(root, ...field, restored);
  return restored;
}
