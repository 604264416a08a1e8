import { js, type Code } from '../base/code.js';
import { isTidiedByTrimming, isTrimmed } from './lanes.js';
import type { CodePlace, Scope } from './scope.js';

/**
 * The place with its value defaulted, trimmed and converted, as `normalise` does for a value that is in a lane.
 * The steps go to `locals`. What cannot be converted becomes a symbol, which no lane takes.
 */
export function normalised(scope: Scope, place: CodePlace, mayBeAbsent: boolean, locals: Code[]): CodePlace {
  const { node, ref, raw, giveUp } = place;
  const { field } = node;
  // The walk does not tidy what a default holds.
  const hasDefault = mayBeAbsent && field.fallback !== undefined && !(field.shape && field.blank === 'null');
  const trims = field.trim && (!node.isParent || field.conversions.length > 0);
  if (!hasDefault && !trims && field.conversions.length === 0) return place;
  const value = scope.name();
  const isString = js`typeof ${value} === "string"`;
  locals.push(js`let ${value} = ${raw};`);
  if (isTidiedByTrimming(scope))
    locals.push(
      js`if (${isString} && !(${isTrimmed(value)}) && trimInvisible(${value}) !== ${value}) ${giveUp}`,
    );
  if (trims) locals.push(js`if (${isString}) ${value} = ${value}.trim();`);
  if (hasDefault) locals.push(js`if (${raw} === undefined) ${value} = ${ref}.field.fallback();`);
  if (field.conversions.length === 0) return { ...place, value };
  // A list's items may have to be tidied, and its brackets read, before they are converted.
  locals.push(
    js`if (typeof ${value} === "object" && (run?.call?.form || ${scope.constant(field.blank === 'null')})) ${giveUp}`,
  );
  for (const { rule, params } of field.conversions) {
    const ofText = rule.convertText && js`if (${isString}) ${value} = ${rule.convertText(value)}; else`;
    locals.push(js`${ofText ?? []} if (!isBlank(${value}) && ${value} !== undefined && typeof ${value} !== "symbol")
      ${value} = ${scope.constant(rule.convert)}(${value}, ${scope.constant(params)});`);
  }
  return { ...place, value };
}
