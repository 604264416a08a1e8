import { unwrapped } from '../base/entity.js';
import { nestedPart } from '../builders/nested.js';
import { ruleObject, type RuleSet } from '../definition/rule-set.js';
import type { CheckedRules, CustomRule, NamesOf } from '../infer/check.js';
import type { DtoClass } from '../infer/nested.js';
import type { PlanNode } from '../plan/node.js';
import { zoneOf } from '../rules/date/services.js';
import { Engine } from '../validator/engine.js';
import type { CompileOptions } from '../validator/options.js';
import type { WholeRules } from '../validator/schema.js';
import { Misfit } from './misfit.js';
import { Senders } from './senders.js';
import type { Send } from './field.js';
import type { Hides } from './whole.js';

/** What the engine plans for a rule set or a DTO. */
export function sourceOf(rules: unknown, taker: string): WholeRules {
  const part = nestedPart(rules, taker);
  return part.type === undefined ? part.rules() : ruleObject(part);
}

/** Reads a plan as a response. Rules that a response cannot have throw a `RuleDefinitionError`. */
export function senderOf(plan: PlanNode, timezone: unknown, hides?: Hides): Send {
  return new Senders({ zone: zoneOf(timezone), hides }).fieldSender(plan).send;
}

/** Sends a whole value, which must be there. */
export function sendRoot(send: Send, given: unknown): unknown {
  const value = unwrapped(given);
  if (value === undefined || value === null) throw Misfit.of('required', value);
  return send(value, 0);
}

/**
 * Gives a function from an entity to plain JSON data that has only the keys which the rules name. The function
 * throws where the value does not fit.
 *
 * @example
 * const toUser = serializer({ id: 'required|integer', createdAt: 'required|date' });
 * toUser(row); // { id: 7, createdAt: '2026-03-04T05:06:07.008Z' }
 */
export function serializer<const Rules extends RuleSet | DtoClass, Custom extends CustomRule = never>(
  ruleSet: CheckedRules<Rules, NamesOf<Custom>>,
  options?: Pick<CompileOptions, 'timezone' | 'arrays'> & { rules?: readonly Custom[] },
): (value: unknown) => unknown;
export function serializer(rules: unknown, options: CompileOptions = {}): (value: unknown) => unknown {
  const { plan } = new Engine(options).compile(sourceOf(rules, 'serializer()'));
  const send = senderOf(plan, options.timezone);
  return (value) => {
    try {
      return sendRoot(send, value);
    } catch (error) {
      throw Misfit.told(error, 'The value');
    }
  };
}
