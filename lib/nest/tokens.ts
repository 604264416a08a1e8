export const OPTIONS = Symbol.for('nestjs-rulebase.options');
export const RUNTIME = Symbol.for('nestjs-rulebase.runtime');
export const BINDER = Symbol.for('nestjs-rulebase.binder');
