import { js, type Code } from '../base/code.js';
import type { Inlining } from '../definition/inline.js';
import { inlining, passesCode } from './checks.js';
import { isObject, isPlainRecord } from './lanes.js';
import { counted, type Branch, type CodePlace, type Scope } from './scope.js';

/** Gives up unless a container passes its own checks. They see it as it was sent, so no item may be left out. */
export function ownCode(scope: Scope, place: CodePlace, known: Pick<Inlining, 'lane' | 'filled'>): Code {
  const { routine } = scope;
  routine.deepest = Math.max(routine.deepest, place.node.field.segments.length);
  if (place.isJudged) return js``;
  const passes = passesCode(scope, place, inlining(scope, place, { ...known, value: place.value }));
  return js`if (!${passes}) ${place.giveUp}`;
}

/** Makes a DTO's instance of the output. */
export function buildCode(scope: Scope, { node, output }: CodePlace): Code {
  const build = node.nested?.build;
  return build === undefined ? js`` : js`${output} = ${scope.constant(build)}(${output});`;
}

/** The branch for a list or an object with no rules below it, which comes out whole. */
export function wholeBranches(scope: Scope, place: CodePlace): Branch[] {
  const { node, value, output, giveUp } = place;
  const { shape, segments, caster } = node.field;
  if (scope.settings.blank === 'null' || caster !== undefined) return [];
  const count = scope.name();
  const isList = shape !== 'record';
  const test = isList ? js`Array.isArray(${value})` : js`${isObject(value)} && ${isPlainRecord(value)}`;
  const own = ownCode(
    scope,
    place,
    isList ? { lane: 'list' } : { lane: 'record', filled: js`isFilled(${value})` },
  );
  const body = js`const ${count} = countValues(${value}, room - ${segments.length}, left);
    if (${count} < 0 || ${count} > left) ${giveUp}
    ${counted(count)} ${own}
    ${output} = ${value};`;
  // The lists of a form may stand for objects, at any depth.
  return [{ test: js`${test} && !run?.call?.form`, body }];
}
