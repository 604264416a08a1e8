const BRAND = Symbol.for('nestjs-rulebase.definition-error');

/**
 * A mistake in the rules or their wiring, never in the input.
 *
 * @example
 * compile({ name: 'requierd' }); // throws: Field "name": unknown rule "requierd". Did you mean "required"?
 */
export class RuleDefinitionError extends Error {
  override readonly name = 'RuleDefinitionError';

  // The ES-module and CommonJS copies of the package each have this class, and must accept each other's.
  static override [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === 'object' && value !== null && BRAND in value;
  }

  get [BRAND](): true {
    return true;
  }
}
