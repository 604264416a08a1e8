import { isNumeric } from '../base/decimal.js';
import { RuleDefinitionError } from '../base/definition-error.js';
import type { Slot } from '../definition/rule.js';

function refuse(wanted: string, param: string | undefined): never {
  const found = param === undefined ? 'but it is missing' : `not "${param}"`;
  throw new RuleDefinitionError(`it takes ${wanted}, ${found}.`);
}

/** The kinds of slot differ in their first character. */
function readParam(slot: Slot, param: string | undefined): string {
  if (slot[0] === '=') {
    const words = slot
      .slice(1)
      .replace(/[?*+]$/, '')
      .split('|');
    const word = param?.trim().toLowerCase() ?? '';
    return words.includes(word) ? word : refuse(words.join(' or '), param);
  }
  if (slot[0] === 'n') return isNumeric(param) ? param.trim() : refuse('a number', param);
  if (slot[0] === 'c') {
    return param !== undefined && /^\s*\d+\s*$/.test(param) ? param.trim() : refuse('a whole number', param);
  }
  if (slot[0] === 'f') return param || refuse('the name of a field', param);
  return param ?? refuse('a value', param);
}

/** Holds parameters to what a rule `takes`, and returns them without padding around numbers and words. */
export function fitSlots(slots: readonly Slot[], params: readonly string[]): string[] {
  const fitted: string[] = [];
  for (const slot of slots) {
    const suffix = slot[slot.length - 1];
    if (fitted.length === params.length && (suffix === '?' || suffix === '*')) continue;
    do fitted.push(readParam(slot, params[fitted.length]));
    while ((suffix === '*' || suffix === '+') && fitted.length < params.length);
  }
  if (fitted.length < params.length) {
    const most = fitted.length === 0 ? 'no parameter' : `no more than ${fitted.length}`;
    throw new RuleDefinitionError(`it takes ${most}, but has ${params.length}.`);
  }
  return fitted;
}
