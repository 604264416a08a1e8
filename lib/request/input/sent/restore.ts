import { isIndex } from '../../../base/path.js';
import { isContainer, type Fields } from '../../../base/values.js';
import { MAX_DEPTH, type Entry } from '../brackets.js';
import { LOST, type Pair, type SentText } from './text.js';

// Parsers disagree on ids, long lists and broken escapes, so a field is taken as the client sent it. But the app's
// own parser or middleware may have changed it on purpose, and that must stand. So a field is restored only
// if the parsed one has exactly the texts that were sent, under the same names.

export interface Restored {
  readonly entries: readonly Entry[];
  /** Whether each field is as it was sent, and none is missing. */
  readonly isWhole: boolean;
  /** Whether a field has fewer values than were sent. */
  readonly isShort: boolean;
  /** Whether a text could not be decoded. It then has a replacement character. */
  readonly isGarbled: boolean;
}

/** What was parsed and what was sent under one name, whatever its brackets. */
interface Field {
  readonly parsed: Entry[];
  readonly sent: Pair[];
}

function rootOf(name: string): string {
  const open = name.indexOf('[');
  return open > 0 ? name.slice(0, open) : name;
}

/** What stays of a name's brackets and its value under every parser: the keys that are no numbers, and the text. */
function markOf(name: string, value: string | undefined): string {
  const open = name.indexOf('[');
  const keys = open > 0 ? name.slice(open).replace(/(?:\[\d*(?=\])|[[\]])+/g, '/') : '/';
  return JSON.stringify([keys, value]);
}

/**
 * The marks of the texts in a parsed field. `isText` is false for what no parser of forms makes of the pairs,
 * such as a part that was parsed as JSON. The walk then stops, so it costs no more than the pairs do.
 */
function marksOf({ parsed, sent }: Field): { marks: string[]; isText: boolean } {
  const ids = new Set(sent.flatMap(({ name }) => name.text.match(/\d+(?=\])/g) ?? []));
  // A name that was left escaped is longer, and so is one that has its places in lists.
  const longest = 9 * sent.reduce((most, { name }) => Math.max(most, name.text.length), MAX_DEPTH);
  const marks: string[] = [];
  const add = (name: string, value: unknown, depth: number): boolean => {
    if (name.length > longest || depth > MAX_DEPTH) return false;
    if (typeof value === 'string' || value === undefined)
      return marks.push(markOf(name, value)) <= sent.length;
    const entries = isContainer(value) ? Object.entries(value) : [];
    // A parser numbers the items of a list that it finds too long to be one.
    const isSent = (key: string): boolean =>
      Array.isArray(value) || !isIndex(key) || ids.has(key) || Number(key) < sent.length;
    return (
      entries.length > 0 &&
      entries.every(([key, child]) => isSent(key) && add(`${name}[${key}]`, child, depth + 1))
    );
  };
  return { marks, isText: parsed.every(([name, value]) => add(name, value, 0)) };
}

function readingsOf({ text, misreadings }: SentText): (string | undefined)[] {
  return [...new Set([text, ...misreadings])];
}

function isGarbled({ name, value }: Pair): boolean {
  return name.isGarbled === true || value.isGarbled === true;
}

/** Takes the place of the first parsed text that is this pair, as any parser would read it. */
function takePlace({ name, value }: Pair, places: Map<string, number[]>): number | undefined {
  for (const each of readingsOf(name)) {
    for (const text of readingsOf(value)) {
      const at = places.get(markOf(each as string, text))?.pop();
      if (at !== undefined) return at;
    }
  }
  return undefined;
}

/** The pairs in the order of the parsed texts, which middleware may have sorted, if they are the same texts. */
function match(sent: readonly Pair[], marks: readonly string[]): Pair[] | undefined {
  if (marks.length !== sent.length) return undefined;
  const places = new Map<string, number[]>();
  for (let at = marks.length - 1; at >= 0; at--) {
    if (!places.get(marks[at])?.push(at)) places.set(marks[at], [at]);
  }
  const ordered = new Array<Pair>(sent.length);
  for (const pair of sent) {
    const at = takePlace(pair, places);
    if (at === undefined) return undefined;
    ordered[at] = pair;
  }
  return ordered;
}

/** Whether the app has told its parser to expect Latin-1, which makes sense of what is no UTF-8. */
function isReadAsLatin1(sent: readonly Pair[], marks: readonly string[]): boolean {
  const parsed = new Set(marks);
  return sent.every(
    ({ name, value }) =>
      !value.isGarbled ||
      (value.foreign !== undefined && parsed.has(markOf(name.foreign ?? name.text, value.foreign))),
  );
}

/** The signs that a parser leaves in a mark when it does not know a charset. */
const MISREAD = /\ufffd|%[89a-f][\da-f]|null\]$/i;

function valuesIn(value: object): number {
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

function restoreField(root: string, field: Field): Restored {
  const { parsed, sent } = field;
  const { marks, isText } = marksOf(field);
  const pairs = isText ? match(sent, marks) : undefined;
  if (pairs) {
    const entries = pairs.map(({ name, value }): Entry => [name.text, value.text]);
    return { entries, isWhole: true, isShort: false, isGarbled: pairs.some(isGarbled) };
  }
  // Multer reads names as Latin-1.
  const name = sent.length === 0 || sent[0].name.isGarbled ? root : rootOf(sent[0].name.text);
  // A change that was made to misread text cannot be made again to the right one.
  const isLost = sent.some(isGarbled)
    ? MISREAD.test(root) || !isReadAsLatin1(sent, marks)
    : sent.some(({ value }) => value.foreign !== undefined) && marks.some((mark) => MISREAD.test(mark));
  const entries = parsed.map(([key, value]): Entry => [name + key.slice(root.length), value]);
  const isShort = valuesIn(parsed.map(([, value]) => value)) < sent.length;
  return { entries: isLost ? [[name, LOST]] : entries, isWhole: false, isShort, isGarbled: isLost };
}

/** The fields of a query or a form, each as it was sent unless the app has changed it. */
export function restore(parsed: Fields, pairs: readonly Pair[]): Restored {
  const fields = new Map<string, Field>();
  for (const entry of Object.entries(parsed)) {
    const root = rootOf(entry[0]);
    if (!fields.get(root)?.parsed.push(entry)) fields.set(root, { parsed: [entry], sent: [] });
  }
  let isMissing = false;
  for (const pair of pairs) {
    const names = [...readingsOf(pair.name), pair.name.foreign];
    const name = names.find((each) => each !== undefined && fields.has(rootOf(each)));
    if (name === undefined) isMissing = true;
    else fields.get(rootOf(name))?.sent.push(pair);
  }
  const restored = Array.from(fields, ([root, field]) => restoreField(root, field));
  return {
    entries: restored.flatMap(({ entries }) => entries),
    isWhole: !isMissing && restored.every((field) => field.isWhole),
    isShort: isMissing || restored.some((field) => field.isShort),
    isGarbled: restored.some((field) => field.isGarbled),
  };
}
