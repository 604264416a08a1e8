import { and, js, type Code } from '../../base/code.js';
import { EACH, formatPath, type Segment } from '../../base/path.js';
import { isContainer, type Fields } from '../../base/values.js';
import type { FieldInfo, FieldRef, RuleContext } from '../../definition/context.js';
import type { Inlining } from '../../definition/inline.js';
import { builtIn } from '../../definition/rule.js';

/** Text that two containers share exactly when they hold the same. Iterative, since the input sets the depth. */
function fingerprint(root: unknown): string | undefined {
  if (!isContainer(root) && !(root instanceof Date)) return undefined;
  const seen = new Map<unknown, number>();
  const tokens: string[] = [];
  for (const stack: unknown[] = [root]; stack.length > 0;) {
    const value = stack.pop();
    if (!isContainer(value)) tokens.push(typeof value === 'bigint' ? `${value}n` : JSON.stringify(value));
    else if (seen.has(value)) tokens.push(`@${seen.get(value)}`);
    else {
      const keys = Array.isArray(value) ? Object.keys(value) : Object.keys(value).sort();
      seen.set(value, seen.size);
      tokens.push(`{${keys.length}`);
      for (const key of keys) stack.push((value as Fields)[key], key);
    }
  }
  return tokens.join();
}

/** Whether the other field, in any of the rows it means, is identical to this value. */
function isSame(value: unknown, ref: FieldRef, context: RuleContext): boolean {
  const print = fingerprint(value);
  const matches = (other: unknown): boolean =>
    print === undefined ? other === value : fingerprint(other) === print;
  if (ref.many) return (context.get(ref) as unknown[]).some(matches);
  return print === undefined ? context.get(ref) === value : context.about(ref, fingerprint) === print;
}

const LONG_TEXT = 64;

/** A field whose output is compared with this one's. */
interface Other {
  readonly ref: FieldRef;
  /** Names what is remembered of its output, for all rows and all rules that ask. */
  readonly question: string;
}

function toOther(path: string, field: FieldInfo): Other {
  const ref = field.ref(path);
  return { ref, question: `output ${JSON.stringify(ref.segments)}` };
}

/** An output, reduced to what compares by `===`. Only containers and dates have a `print`. */
function identityOf(output: unknown): { print: string | undefined; output: unknown } {
  const print = fingerprint(output);
  return { print, output: print === undefined ? output : undefined };
}

/** Whether the two come out the same, though they were not sent so: `5` and `"5"` beside `integer`. */
function comesOutSame(output: unknown, { ref, question }: Other, context: RuleContext): boolean {
  const mine = identityOf(output);
  const sent = context.get(ref);
  const last = context.memo<{ sent?: unknown; theirs?: (typeof mine)[] }>(question, () => ({}));
  // What a short text comes to may depend on its row, and is quickly found again.
  const isKnown =
    last.sent === sent && (typeof sent === 'string' ? sent.length > LONG_TEXT : isContainer(sent));
  const theirs = (isKnown && last.theirs) || context.outputs(ref, context.rows.length).map(identityOf);
  Object.assign(last, { sent, theirs });
  return theirs.some((other) => other.print === mine.print && other.output === mine.output);
}

function isDifferent(value: unknown, own: FieldRef, others: readonly Other[], context: RuleContext): boolean {
  if (others.some(({ ref }) => isSame(value, ref, context))) return false;
  const output = isContainer(value) ? context.outputs(own, context.rows.length)[0] : context.output;
  return !others.some((other) => comesOutSame(output, other, context));
}

/** `same` and `confirmed` take a missing field for `null`. */
function matchesOther(value: unknown, ref: FieldRef, context: RuleContext): boolean {
  return isSame(value, ref, context) || (value === null && context.get(ref) === undefined);
}

function matchCode({ lane, value, other }: Inlining, ref: FieldRef): Code | undefined {
  const twin = lane === 'list' || lane === 'record' ? undefined : other(ref);
  return twin && js`${value} === ${twin.value} && ${twin.known}`;
}

export function confirmationPath(segments: readonly Segment[]): Segment[] {
  const last = segments.at(-1);
  return [...segments.slice(0, -1), `${last === EACH ? '*' : last}_confirmation`];
}

export const equalityRules = [
  builtIn({
    name: 'same',
    takes: ['field'],
    parse: ([other], field) => toOther(other, field),
    involves: ({ ref }) => [ref],
    // A stored value is not spelled as a client would send it, so there the two need only come out the same.
    passes: (value, other, context) =>
      matchesOther(value, other.ref, context) ||
      ('isOverlaid' in context && !isContainer(value) && comesOutSame(context.output, other, context)),
    inline: (at, { ref }) => matchCode(at, ref),
    placeholders: ({ ref }) => ({ other: ref }),
    message: 'The :attribute field must be the same as :other.',
    doc: {
      summary: 'Identical to another field.',
      example: 'same:other',
      with: { other: 'a' },
      passes: 'a',
      fails: 'b',
    },
  }),
  builtIn({
    name: 'different',
    takes: ['field+'],
    parse: (paths, field) => ({
      own: { text: formatPath(field.segments), segments: field.segments, many: false },
      casts: field.casts,
      others: paths.map((path) => toOther(path, field)),
    }),
    involves: ({ others }) => others.map(({ ref }) => ref),
    passes: (value, { own, others }, context) => isDifferent(value, own, others, context),
    inline({ lane, value, other }, { casts, others }) {
      const tests = others.map(({ ref }) => {
        const twin = other(ref);
        if (twin === undefined) return js`false`;
        // Text that no rule casts comes out as it was sent.
        const isKept = lane === 'string' && !casts && !twin.facts?.casts;
        return js`${twin.known} && ${isKept ? js`${value} !== ${twin.value}` : js`${twin.value} === undefined`}`;
      });
      return and(tests);
    },
    placeholders: ({ others }) => ({ other: others.map(({ ref }) => ref) }),
    message: 'The :attribute field must differ from :other.',
    doc: {
      summary: 'Identical to none of these fields, as sent or as converted.',
      example: 'different:other',
      with: { other: 'a' },
      passes: 'b',
      fails: 'a',
    },
  }),
  builtIn({
    name: 'confirmed',
    takes: ['field?'],
    parse([other], field): FieldRef {
      if (other !== undefined) return field.ref(other);
      const segments = confirmationPath(field.segments);
      return { text: formatPath(segments), segments, many: false };
    },
    passes: matchesOther,
    inline: matchCode,
    placeholders: (other) => ({ other }),
    message: 'The :attribute field and its confirmation are not the same.',
    doc: {
      summary: 'Identical to `<field>_confirmation`, or to the field named. The confirmation needs no rules.',
      example: 'confirmed',
      with: { value_confirmation: 'a' },
      passes: 'a',
      fails: 'b',
    },
  }),
] as const;
