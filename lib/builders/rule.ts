import { deriveBuilders } from './derived-builders.js';
import { special, type Builders } from './special.js';

/**
 * Builds what a string cannot hold, and has a typed builder for every string rule.
 *
 * @example
 * rules({ age: ['required|integer', Rule.min(18)], role: Rule.enum(Role).except(Role.Owner) });
 */
export const Rule: Builders = Object.freeze({ ...deriveBuilders(), ...special });
