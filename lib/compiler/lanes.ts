import { js, type Code } from '../base/code.js';
import { isRecord } from '../base/values.js';
import type { Check, Field, PlanNode } from '../plan/node.js';
import type { Place, Scope } from './scope.js';

export function isText(value: Code): Code {
  return js`typeof ${value} === "string" && ${value}.length > 0 && ${value}.charCodeAt(0) > 32`;
}

/** Whether text that `isText` has printable ASCII at both ends, so that no trimming changes it. */
export function isTrimmed(value: Code): Code {
  return js`${value}.charCodeAt(0) < 127 && (${value}.charCodeAt(${value}.length - 1) - 33) >>> 0 < 94`;
}

export function isObject(value: Code): Code {
  return js`typeof ${value} === "object" && ${value} !== null`;
}

function hasProtoAccessor(): boolean {
  try {
    return ({} as { __proto__?: unknown }).__proto__ === Object.prototype;
  } catch {
    return false;
  }
}

const HAS_PROTO_ACCESSOR = hasProtoAccessor();

/** Whether a record inherits nothing beyond `Object.prototype`. Those of query parsers inherit nothing at all. */
export function inheritsNothing(value: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype !== null && prototype !== Object.prototype) {
    if (Object.getPrototypeOf(prototype) !== null) return false;
    for (const _key in prototype) return false;
  }
  return isRecord(value);
}

export function isNoUpload(value: Code): Code {
  return js`${value}[UPLOAD] === undefined && ${value}.buffer === undefined`;
}

/** Whether plain reads of an object find only its own fields. */
export function isPlainRecord(value: Code): Code {
  // Where a read has seen a few kinds of object, the accessor is free and the function is a call into C++.
  const prototype = HAS_PROTO_ACCESSOR ? js`${value}.__proto__` : js`Object.getPrototypeOf(${value})`;
  return js`(${isNoUpload(value)} && ${prototype} === PLAIN || inheritsNothing(${value}))`;
}

/** Whether a check answers at once, and does no more than answer, so that it may be asked twice. */
export function isDirect({ builtIn, async, options }: Check): boolean {
  return builtIn && !async && options === undefined;
}

/** Whether a check also sees a value that is absent, blank or null. */
export function seesNothing({ rule }: Check): boolean {
  return rule.implicit === true || rule.excludes === true;
}

/** Whether a field fails when it is absent. */
export function isRequired(field: Field): boolean {
  const isAsked = field.checks.some(({ rule, builtIn }) => builtIn && rule.name === 'required');
  return isAsked && !field.sometimes && !field.fallback && !field.checks.some(({ rule }) => rule.excludes);
}

/** Whether a field's rules see a value as it was sent, trimming apart. */
export function isAsSent(field: Field): boolean {
  return field.fallback === undefined && field.conversions.length === 0;
}

/** Whether a field's text is trimmed, by its own rules or with the whole input. */
export function trims(scope: Scope, place: Place, field: Field): boolean {
  return field.trim || (place.isUntidy && scope.task.settings.trim);
}

/** Whether a visit to the node is over when it returns, and leaves nothing behind but failures. */
export function isSelfContained({ field, resolve, unfold, nested }: PlanNode): boolean {
  // The walk keeps what it makes of the root for other fields to read.
  if (field.segments.length === 0 && !isAsSent(field)) return false;
  const isOwn = field.checks.every((check) => isDirect(check) || check.options !== undefined);
  return isOwn && field.transforms.length === 0 && !resolve && !unfold && !nested?.prepare;
}
