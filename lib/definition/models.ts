import { RuleDefinitionError } from '../base/definition-error.js';
import type { AnyRule } from './rule.js';
import type { NestedPart, RuleSet } from './rule-set.js';

// What has a name of its own in OpenAPI: named rule sets, named enums and DTOs. The symbols are registered, as
// an app may load both the ES-module and the CommonJS copy of the package.

const NAME = Symbol.for('nestjs-rulebase.name');
const DTO_READER = Symbol.for('nestjs-rulebase.dto-reader');

/** OpenAPI allows no other characters in the name of a component. */
export function checkedName(name: unknown): string {
  if (typeof name === 'string' && /^[\w.-]+$/.test(name)) return name;
  throw new RuleDefinitionError(
    `"${String(name)}" cannot name a schema. Use only ASCII letters, digits, ".", "-" and "_".`,
  );
}

/** A copy with a name. The name is not enumerable, so a set that is spread or derived from it has none. */
export function withName(ruleSet: RuleSet, name: string): RuleSet {
  return Object.defineProperty({ ...ruleSet }, NAME, { value: checkedName(name) });
}

export function nameOf(ruleSet: object): string | undefined {
  return (ruleSet as { [NAME]?: string })[NAME];
}

/** Checks nothing. Its parameter is the name of the field's enum, and no rule string can spell it. */
export const enumName: AnyRule = { name: 'enum|name', message: '' };

type DtoReader = (type: object) => NestedPart | undefined;

/** The core entry cannot import what reads a class's decorators, so that code announces itself when it is used. */
export function readDtosWith(reader: DtoReader): void {
  Reflect.set(globalThis, DTO_READER, reader);
}

/** The rules of a DTO, or `undefined` for anything else. */
export function dtoPart(value: unknown): NestedPart | undefined {
  const { prototype } = Object(value) as { prototype?: object };
  if (typeof value !== 'function' || prototype === undefined || 'passes' in prototype) return undefined;
  return (Reflect.get(globalThis, DTO_READER) as DtoReader | undefined)?.(value);
}
