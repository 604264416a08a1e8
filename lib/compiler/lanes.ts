import { js, type Code } from '../base/code.js';
import { isRecord } from '../base/values.js';
import type { Check, Field } from '../plan/node.js';
import type { Scope } from './scope.js';

// A lane is a usual kind of value. None takes text that `blank: 'null'` would change, so generated code may read
// an input before it is tidied.

/** Text that is not blank. Its first character nearly always settles that. Each function declares `first`. */
export function isText(value: Code): Code {
  return js`typeof ${value} === "string" && ${value}.length > 0 &&
    (((first = ${value}.charCodeAt(0)) - 33) >>> 0 < 94 || isSurelyVisible(first) || !isBlank(${value}))`;
}

/** Whether text that is not empty has visible characters at both ends, so that no trimming changes it. */
export function isTrimmed(value: Code): Code {
  return js`isSurelyVisible(${value}.charCodeAt(0)) && isSurelyVisible(${value}.charCodeAt(${value}.length - 1))`;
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

/** Where a read has seen a few kinds of object, the accessor is free and the function is a call into C++. */
export function prototypeOf(value: Code): Code {
  return HAS_PROTO_ACCESSOR ? js`${value}.__proto__` : js`Object.getPrototypeOf(${value})`;
}

/** Whether a record inherits nothing beyond `Object.prototype`. Those of query parsers inherit nothing at all. */
export function inheritsNothing(value: object): boolean {
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype !== null && prototype !== Object.prototype) {
    if (Object.getPrototypeOf(prototype) !== null) return false;
    for (const _key in prototype) return false;
  }
  return isRecord(value);
}

/** Whether plain reads of an object find only its own fields. */
export function isPlainRecord(value: Code): Code {
  const isNoUpload = js`${value}[UPLOAD] === undefined && ${value}.buffer === undefined`;
  return js`(${isNoUpload} && ${prototypeOf(value)} === PLAIN || inheritsNothing(${value}))`;
}

/** Whether a check answers at once, and does no more than answer, so that it may be asked twice. */
export function isDirect({ builtIn, async, options }: Check): boolean {
  return builtIn && !async && options === undefined;
}

/** Whether a check also sees a value that is absent, blank or null. */
export function seesNothing({ rule }: Check): boolean {
  return rule.implicit === true || rule.excludes === true;
}

/** Whether the whole input is trimmed before any rule. */
export function isTidiedByTrimming({ settings }: Scope): boolean {
  return settings.trim && settings.blank === 'null';
}

/** Whether a field's text is trimmed, by its own rules or with the whole input. */
export function trims(scope: Scope, field: Field): boolean {
  return field.trim || isTidiedByTrimming(scope);
}
