import { canGenerate, evaluate, js, type Code } from '../base/code.js';
import { isoText } from './iso-text.js';
import { deeper } from './misfit.js';
import type { SentKind } from './reading.js';
import { sendAt, type KeyedSender, type Send } from './field.js';

/** The class whose objects generated code reads by itself, and the walk that takes all other values. */
export interface Usual {
  readonly type: unknown;
  readonly walk: Send;
}

/** Tests that `field` is sent as it is. */
const AS_IT_IS: Partial<Record<SentKind, Code>> = {
  string: js`typeof field === "string"`,
  text: js`typeof field === "string"`,
  'object id': js`typeof field === "string"`,
  any: js`typeof field === "string"`,
  integer: js`Number.isSafeInteger(field) && !Object.is(field, -0)`,
  number: js`Number.isFinite(field) && !Object.is(field, -0)`,
  boolean: js`typeof field === "boolean"`,
};

function fieldCode({ key, property, kind, requiredBy }: KeyedSender, index: number): Code {
  const slowly = js`sendAt(${key}, senders[${index}], field, inside)`;
  const test = kind && AS_IT_IS[kind];
  const sent =
    kind === 'date'
      ? js`field instanceof Date && (time = field.getTime()) === time ? isoText(time) : ${slowly}`
      : test
        ? js`${test} ? field : ${slowly}`
        : slowly;
  const mayBeAbsent = requiredBy === undefined ? js`field === undefined ? field : ` : js``;
  return js`field = value[${property}]; const sent${index} = ${mayBeAbsent}${sent};`;
}

/**
 * A function that copies one object. Its reads and writes each name one key, which makes them several times as
 * fast as the walk's. Gives `undefined` where code generation is forbidden.
 */
export function generateCopy(senders: readonly KeyedSender[], usual: Usual): Send | undefined {
  // A key such as `constructor` or `__proto__` needs the walk's care.
  const isOdd = ({ key, property }: KeyedSender): boolean =>
    key in Object.prototype || property in Object.prototype;
  if (!canGenerate() || senders.some(isOdd)) return undefined;
  const firstOptional = senders.findIndex(({ requiredBy }) => requiredBy === undefined);
  const certain = firstOptional === -1 ? senders.length : firstOptional;
  const { source } = js`"use strict"; return function copy(value, depth) {
    if (value.constructor !== usual.type || value.toJSON !== undefined) return usual.walk(value, depth);
    const inside = deeper(depth);
    let field, time;
    ${senders.map(fieldCode)}
    const sent = { ${senders.slice(0, certain).map(({ key }, index) => js`${key}: sent${index},`)} };
    ${senders.slice(certain).map(({ key }, at) => js`if (sent${certain + at} !== undefined) sent[${key}] = sent${certain + at};`)}
    return sent;
  }`;
  return evaluate<Send>(source, { usual, senders, sendAt, deeper, isoText });
}
