import { snakeCase } from '../definition/names.js';
import type { Several } from '../rules/builders/arguments.js';
import { callRule, type Argument } from '../rules/builders/text.js';
import { special, type Builders } from './special.js';

/**
 * Builds what a string cannot hold, and has a typed builder for every string rule.
 *
 * @example
 * rules({ age: ['required|integer', Rule.min(18)], role: Rule.enum(Role).except(Role.Owner) });
 */
export const Rule: Builders = new Proxy(Object.freeze({ ...special }), {
  // The list of every rule's name would be an eighth of what a file of rule sets costs a browser. So a string
  // rule's builder is made when it is asked for, and `compile` refuses a name that is no rule.
  get: (known, key) =>
    key in known || typeof key === 'symbol' || key === 'then'
      ? Reflect.get(known, key)
      : (...args: Several<Argument>) => callRule(snakeCase(key), args),
}) as Builders;
