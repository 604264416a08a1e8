import { decimalText, exactNumber, exactText, numberText, objectIdText, uuidText } from '../base/entity.js';
import type { RuleContext } from '../definition/context.js';
import type { Check, Field } from '../plan/node.js';
import { timeOfDate } from '../rules/date/calendar.js';
import { parseFormat, writeFormat } from '../rules/date/format.js';
import { isoInstant } from '../rules/date/iso.js';
import { readDate, tidy } from '../rules/date/read-date.js';
import type { Zone } from '../rules/date/zone.js';
import { isoText } from './iso-text.js';
import { Misfit } from './misfit.js';
import { kindOf, membershipOf, type SentKind } from './reading.js';

/** Gives what is sent for a value, or `undefined` if it does not fit. */
type Convert = (value: unknown) => unknown;

function toInteger(value: unknown): number | undefined {
  const number = exactNumber(value);
  return Number.isSafeInteger(number) ? number : undefined;
}

function toBigintText(value: unknown): string | undefined {
  // A number past 2^53 has been rounded already.
  if (typeof value === 'number' && !Number.isSafeInteger(value)) return undefined;
  return exactText(value)?.match(/^(-?\d+)(?:\.0+)?$/)?.[1];
}

function timeOf(value: unknown): number | undefined {
  if (!(value instanceof Date)) return timeOfDate(value);
  const time = value.getTime();
  return Number.isNaN(time) ? undefined : time;
}

function isDateText(text: string): boolean {
  return !Number.isNaN(isoInstant(text.slice(0, 10), 0)) || readDate(tidy(text), undefined) !== undefined;
}

/** Some drivers give a date as text, which is sent as it is. */
function toDateText(value: unknown): string | undefined {
  if (typeof value === 'string') return isDateText(value) ? value : undefined;
  const time = timeOf(value);
  return time === undefined ? undefined : isoText(time);
}

function dateWrittenAs(text: string, zone: Zone): Convert {
  const format = parseFormat(text);
  // A `Z` at the end says that the time is in UTC, whatever the app's own zone is.
  const shown = text.endsWith('\\Z') ? 0 : zone;
  return (value) => {
    if (typeof value === 'string') return value;
    const time = timeOf(value);
    return time === undefined ? undefined : writeFormat(format, time, shown);
  };
}

const toString: Convert = (value) => (typeof value === 'string' ? value : undefined);

const toText: Convert = (value) => (typeof value === 'string' || Number.isFinite(value) ? value : undefined);

function toScalar(value: unknown): unknown {
  if (typeof value !== 'object') return typeof value === 'boolean' ? value : toText(value);
  return toDateText(value);
}

const CONVERTERS: Readonly<Record<SentKind, (texts: readonly string[], zone: Zone) => Convert>> = {
  bigint: () => toBigintText,
  integer: () => toInteger,
  number: () => exactNumber,
  boolean: () => (value) => (typeof value === 'boolean' ? value : undefined),
  'formatted date': ([format], zone) => dateWrittenAs(format, zone),
  date: () => toDateText,
  decimal:
    ([places]) =>
    (value) =>
      decimalText(value, Number(places)),
  'object id': () => (value) => toString(value) ?? objectIdText(value),
  string: () => (value) => toString(value) ?? uuidText(value),
  text: () => toText,
  any: () => toScalar,
};

/** The rules of membership read nothing but the value. */
const NO_CONTEXT = undefined as unknown as RuleContext;

/** Holds a value, or the items of a list, to the field's members. With no other type, the member itself is sent. */
export function memberOf(value: unknown, checks: readonly Check[], caster: Check | undefined): unknown {
  for (const { rule, params } of checks)
    if (rule.passes?.(value, params, NO_CONTEXT) !== true) throw Misfit.of(rule.name, value);
  const member = caster?.rule.cast?.(value, caster.params, NO_CONTEXT) ?? value;
  // In a request `true` may spell the member `1`. Here that would change the data.
  if (caster && typeof value === 'boolean' && member !== value) throw Misfit.of(caster.rule.name, value);
  return Array.isArray(member) ? member.map(asJson) : asJson(member);
}

function asJson(member: unknown): unknown {
  return typeof member === 'bigint' ? String(member) : member;
}

/** Sends a value that has no rules of its own. Its keys would have no names, so it cannot be an object. */
export function sendBare(value: unknown): unknown {
  const sent = toScalar(value);
  if (sent !== undefined) return sent;
  const isNumber = numberText(value) !== undefined || objectIdText(value) !== undefined;
  throw new Misfit(
    typeof value === 'object' && !isNumber
      ? 'is an object or a list, which needs rules for its contents, or "object" or "array" to be sent whole'
      : 'is no JSON value, so it needs a rule such as "numeric", "bigint", "decimal" or "object_id"',
  );
}

/** Gives the function that sends a field which is no list or object. */
export function scalarSender(field: Field, zone: Zone): (value: unknown) => unknown {
  const { kind, check } = kindOf(field);
  const members = membershipOf(field);
  const rule = (check ?? members[0])?.rule.name;
  if (rule === undefined) return sendBare;
  const convert = check ? CONVERTERS[kind](check.texts, zone) : (value: unknown) => toScalar(asJson(value));
  const send = (value: unknown): unknown => {
    const sent = convert(value);
    if (sent === undefined) throw Misfit.of(rule, value);
    return sent;
  };
  if (members.length === 0) return send;
  const caster =
    kind === 'any' || kind === 'text' ? members.find((each) => each === field.caster) : undefined;
  return (value) => memberOf(send(value), members, caster);
}
