import { EACH, formatPath, type Segment } from '../../base/path.js';
import { isContainer, type Fields } from '../../base/values.js';
import type { FieldRef, RuleContext } from '../../definition/context.js';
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

/** `same` and `confirmed` take a missing field for `null`. */
function matchesOther(value: unknown, ref: FieldRef, context: RuleContext): boolean {
  return isSame(value, ref, context) || (value === null && context.get(ref) === undefined);
}

export function confirmationPath(segments: readonly Segment[]): Segment[] {
  const last = segments.at(-1);
  return [...segments.slice(0, -1), `${last === EACH ? '*' : last}_confirmation`];
}

export const equalityRules = [
  builtIn({
    name: 'same',
    takes: ['field'],
    parse: ([other], field) => field.ref(other),
    passes: matchesOther,
    placeholders: (other) => ({ other }),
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
    parse: (others, field) => others.map((other) => field.ref(other)),
    passes: (value, others, context) => !others.some((other) => isSame(value, other, context)),
    placeholders: (others) => ({ other: others }),
    message: 'The :attribute field must differ from :other.',
    doc: {
      summary: 'Identical to none of these fields.',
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
