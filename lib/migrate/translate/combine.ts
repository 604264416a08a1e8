import type { Options, Step } from './decorator.js';
import { call, Inexact, type Item, type Kind, type Shape } from './output.js';

/** The rules of one value: a property, or each of its items. */
export interface Combined extends Shape {
  readonly items?: Shape;
  readonly rules: readonly Item[];
}

interface Spoken {
  readonly rules: readonly Item[];
  readonly message: Options['message'];
}

const PRESENCE = ['IsDefined', 'IsNotEmpty'];

/** `integer` differs from `@IsInt()` only past 2^53, so between two bounds it does not differ at all. */
function isSafeInteger(steps: readonly Step[]): boolean {
  const has = (side: string): boolean =>
    steps.some(
      ({ bound }) =>
        bound?.side === side &&
        typeof bound.value === 'number' &&
        Math.abs(bound.value) <= Number.MAX_SAFE_INTEGER,
    );
  return steps.some(({ name }) => name === 'IsInt') && has('min') && has('max');
}

function kindRule(kind: Kind, isInteger: boolean, converted: Kind | undefined): string {
  if (kind === 'date' && converted !== 'date')
    throw new Inexact('@IsDate() refuses text, which date takes, and there is no lone @Type(() => Date)');
  if (kind !== 'number' && kind !== 'boolean') return kind;
  const name = kind === 'boolean' ? kind : isInteger ? 'integer' : 'numeric';
  return converted === kind ? name : `${name}:strict`;
}

/** Neighbours with one message share one `Rule.message`. */
function withMessages(parts: readonly Spoken[]): Item[] {
  const groups: { rules: Item[]; message: Options['message'] }[] = [];
  for (const { rules, message } of parts.filter((part) => part.rules.length > 0)) {
    const last = groups.at(-1);
    if (last && JSON.stringify(last.message) === JSON.stringify(message)) last.rules.push(...rules);
    else groups.push({ rules: [...rules], message });
  }
  return groups.flatMap(({ rules, message }) =>
    message === undefined ? [...new Set(rules)] : [call('message', rules, message)],
  );
}

/**
 * Joins the decorators of one value, with no rule that another makes needless. `converted` is what `@Type` makes
 * of the value, and `absence` the message for a missing one, if it must be there.
 */
export function combine(
  steps: readonly Step[],
  converted: Kind | undefined,
  absence?: Pick<Options, 'message'>,
): Combined {
  const [kind, other] = new Set(steps.flatMap((step) => step.kind ?? []));
  if (other !== undefined)
    throw new Inexact(`its decorators ask for both ${kind} and ${other}, so no value passes`);
  const checks = steps.filter(({ name }) => !PRESENCE.includes(name));
  const refusesEmpty = (kind !== undefined && kind !== 'string') || checks.some((step) => step.refusesEmpty);
  const isNeeded = ({ name, message }: Step): boolean =>
    message !== undefined ||
    (name === 'IsNotEmpty'
      ? !refusesEmpty
      : kind === undefined && !steps.some((step) => step.name === 'IsNotEmpty'));

  const parts: Spoken[] = absence ? [{ rules: ['present'], message: absence.message }] : [];
  parts.push(...steps.filter((step) => PRESENCE.includes(step.name) && isNeeded(step)));
  const isInteger = isSafeInteger(steps);
  if (kind !== undefined) {
    const typed = checks.filter((step) => step.kind);
    const named = typed.find(({ name, rules }) =>
      isInteger ? name === 'IsInt' : rules.length === 0 || name === 'IsInt',
    );
    const isImplied =
      typed.some((step) => step.checksKind && (step.refusesEmpty || !named)) && named?.message === undefined;
    if (!isImplied)
      parts.push({ rules: [kindRule(kind, isInteger, converted)], message: (named ?? typed[0]).message });
  }
  parts.push(...checks.filter(({ name }) => !isInteger || name !== 'IsInt'));
  return { kind, members: checks.find((step) => step.members)?.members, rules: withMessages(parts) };
}

/** The message for a missing value: class-validator gives that of every decorator, and `present` has room for one. */
export function absenceOf(steps: readonly Step[]): Pick<Options, 'message'> {
  const worded = steps.filter(({ message }) => message !== undefined);
  return { message: (worded.find(({ name }) => PRESENCE.includes(name)) ?? worded[0])?.message };
}
