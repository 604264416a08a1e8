import { mapItems } from '../base/bracket-keys.js';
import { getOwn, isRecord, isThenable, setOwn, type Fields } from '../base/values.js';
import type { RuleContext } from '../definition/context.js';
import { ruleCall, ruleObject, type NestedPart, type RuleObject } from '../definition/rule-set.js';
import { preparedRule } from '../rules/logic/engine.js';
import { isDto, type Class } from './metadata.js';
import { subtypeOf, type Property } from './properties.js';
import { convert, isCausedByInput } from './transformer.js';

// `@Transform` runs before the rules, as it does in `ValidationPipe`, on a copy of each object. The engine asks
// for that copy wherever it meets a DTO. A DTO prepares those nested in it at once, so that a callback's `input`
// has them prepared too.

/** What preparing needs to know of a DTO. */
export interface Preparable {
  readonly properties: readonly Property[];
  /** The DTO that describes a property's value, or each of its items. */
  nestedType(property: Property): Class | undefined;
}

type ReadDto = (type: Class) => Preparable | undefined;

/** For each prepared copy, its class and the keys whose values a transform could not take. */
const copies = new WeakMap<object, { readonly type: Class; readonly refused: Set<string> }>();

/** Fails where the property's `@Transform` threw, unless a rule has already said what is wrong. */
export function transformCheck({ key }: Property): RuleObject {
  const wasTaken = ({ parent }: RuleContext): boolean => !copies.get(parent as object)?.refused.has(key);
  return ruleObject(ruleCall(preparedRule, [], wasTaken));
}

function transformed(
  { key, type, exposed, transform }: Property,
  input: Fields,
  refused: Set<string>,
): unknown {
  const value = getOwn(input, key);
  if (!transform || (value === undefined && !exposed)) return value;
  try {
    const result = transform(type && !isDto(type) ? convert(type, value) : value, input);
    // Nothing awaits a transform, so its rejection would end the process.
    if (isThenable(result)) result.then(undefined, () => undefined);
    return result;
  } catch (error) {
    if (!isCausedByInput(error)) throw error;
    if (value !== undefined && value !== null) refused.add(key);
    return value;
  }
}

function changesInput(type: Class | undefined, read: ReadDto, seen: Set<unknown>): boolean {
  const dto = type && !seen.has(type) ? read(type) : undefined;
  if (dto === undefined) return false;
  seen.add(type);
  return dto.properties.some((property) => {
    if (property.transform || property.key !== property.name) return true;
    const subtypes = property.discriminator?.subTypes.map(({ value }) => value) ?? [];
    return [dto.nestedType(property), property.type, ...subtypes].some((each) =>
      changesInput(each, read, seen),
    );
  });
}

class Preparation {
  constructor(
    private readonly read: ReadDto,
    private budget: number,
  ) {}

  /** Past the limits it stops, and leaves the refusal to the engine. */
  object(type: Class | undefined, input: unknown, depth: number): unknown {
    if (!type || !isRecord(input) || copies.get(input)?.type === type) return input;
    const dto = this.read(type);
    if (!dto || depth < 0 || this.budget-- < 0) return input;
    const output = { ...input };
    const refused = new Set<string>();
    for (const property of dto.properties) {
      const { key, name } = property;
      const value = this.nested(dto, property, transformed(property, input, refused), depth - 1);
      if (value !== undefined || Object.hasOwn(output, key)) setOwn(output, key, value);
      // Lets another field's rule name a renamed property either way. It is hidden, so it is no unknown key.
      if (key !== name && !dto.properties.some((other) => other.key === name)) {
        Object.defineProperty(output, name, { value, enumerable: false, configurable: true, writable: true });
      }
    }
    copies.set(output, { type, refused });
    return output;
  }

  private nested(owner: Preparable, property: Property, value: unknown, depth: number): unknown {
    const written = owner.nestedType(property);
    if (!written && !property.discriminator) return value;
    const one = (item: unknown): unknown => this.object(written ?? subtypeOf(property, item), item, depth);
    return Array.isArray(value) ? mapItems(value, one) : one(value);
  }
}

/** `undefined` where neither the class nor one nested in it changes its input, as most do not. */
export function preparerOf(type: Class, read: ReadDto): NestedPart['prepare'] {
  if (!changesInput(type, read, new Set())) return undefined;
  return (fields, { items, depth }) => new Preparation(read, items).object(type, fields, depth) as Fields;
}
