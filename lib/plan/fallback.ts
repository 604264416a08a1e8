import { RuleDefinitionError } from '../base/definition-error.js';
import { isAsyncFunction, isBlank, isContainer } from '../base/values.js';
import type { RuleContext } from '../definition/context.js';
import { UNREADABLE } from '../definition/rule.js';
import type { DefaultPayload } from '../definition/rule-set.js';
import { atField, type KnownCall } from './draft.js';
import type { Check, Field } from './node.js';

/** The text after `default:` as the value a client would have sent. */
function readDefault(text: string, field: Field): unknown {
  if (text === 'null' && field.nullable) return null;
  if (field.conversions.length > 0 && (field.has('parse_json') || !text.startsWith('['))) return text;
  if (field.shape === undefined && field.caster?.rule.lane === undefined) return text;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** The first rule that a value breaks, among those that need no input. */
function brokenBy(given: unknown, field: Field): Check | undefined {
  const isSkipped = (value: unknown): boolean => field.blank !== 'value' && isBlank(value);
  let value = given;
  for (const check of field.conversions) {
    if (!isSkipped(value)) value = check.rule.convert?.(value, check.params);
    if (value === UNREADABLE) return check;
  }
  if (Array.isArray(value) && value.length <= field.listAsObject) value = { ...value };
  const skipsRules = isSkipped(value) || (value === null && field.nullable);
  return field.checks.find(({ pure, rule, params }) => {
    const applies = pure && (rule.implicit || !skipsRules);
    return applies && !rule.passes?.(value, params, undefined as unknown as RuleContext);
  });
}

/** Gives the maker of a field's default, having held a fixed one to the field's rules if `isHeld`. */
export function planFallback(call: KnownCall, field: Field, isHeld: boolean): () => unknown {
  const refuse = (problem: string): unknown =>
    atField(new RuleDefinitionError(problem), field.segments, 'default');
  const payload = call.payload as DefaultPayload | undefined;
  if (payload !== undefined && 'compute' in payload) {
    if (!isAsyncFunction(payload.compute)) return payload.compute;
    throw refuse(
      'its function must answer at once. Await the value in an async rules() and pass the result.',
    );
  }
  const value = payload === undefined ? readDefault(call.params[0], field) : payload.value;
  const broken = isHeld ? brokenBy(value, field) : undefined;
  if (broken !== undefined)
    throw refuse(`"${call.params[0]}" breaks the field's own "${broken.rule.name}" rule.`);
  // A handler may change what it gets, and the next request must not see that.
  if (Array.isArray(value) && value.every((item) => typeof item !== 'object')) return () => value.slice();
  return isContainer(value) || value instanceof Date ? () => structuredClone(value) : () => value;
}
