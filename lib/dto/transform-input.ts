import { getOwn, isRecord, setOwn, type Fields } from '../base/values.js';
import type { RuleItem } from '../definition/rule-set.js';
import { dtoOf, NestedDto, subtypeOf } from './dto.js';
import { isDto, pathOf, type Class } from './metadata.js';
import type { Property } from './properties.js';
import { convert, isCausedByInput } from './transformer.js';

/** The input after `@Transform`, and the paths of the values that a transform could not take. */
export interface Transformed {
  readonly input: unknown;
  readonly refused: readonly string[];
}

const nestedTypes = new WeakMap<Property, Class | undefined>();

export function nestedTypeOf(owner: Class, property: Property): Class | undefined {
  if (!nestedTypes.has(property)) {
    const { ruleSet } = dtoOf(owner);
    const path = pathOf(property.key);
    const items = [getOwn(ruleSet, path), getOwn(ruleSet, `${path}.*`)].flat() as (RuleItem | undefined)[];
    nestedTypes.set(property, items.find((item) => item instanceof NestedDto)?.type);
  }
  return nestedTypes.get(property);
}

/** Whether a class, or one nested in it, changes its input before the rules. Most do not, and skip the walk. */
export function transformsInput(type: unknown, seen = new Set<unknown>()): boolean {
  if (!isDto(type) || seen.has(type)) return false;
  seen.add(type);
  return dtoOf(type).properties.some((property) => {
    if (property.transform || property.key !== property.name) return true;
    const subtypes = property.discriminator?.subTypes.map(({ value }) => value) ?? [];
    return [nestedTypeOf(type, property), property.type, ...subtypes].some((each) =>
      transformsInput(each, seen),
    );
  });
}

class Walk {
  readonly refused: string[] = [];

  constructor(private budget: number) {}

  /** Past the limits it stops, and leaves the refusal to the engine. */
  object(type: Class, input: unknown, prefix: string, depth: number): unknown {
    if (!isRecord(input) || depth < 0 || this.budget-- < 0) return input;
    const output = { ...input };
    for (const property of dtoOf(type).properties) {
      const { key, name } = property;
      const path = prefix + key;
      const value = this.nested(type, property, this.transformed(property, input, path), path, depth - 1);
      if (value !== undefined || Object.hasOwn(output, key)) setOwn(output, key, value);
      // Lets another field's rule name a renamed property either way. It is hidden, so it is no unknown key.
      if (key !== name && !dtoOf(type).properties.some((other) => other.key === name)) {
        Object.defineProperty(output, name, { value, enumerable: false, configurable: true, writable: true });
      }
    }
    return output;
  }

  private transformed({ key, type, exposed, transform }: Property, input: Fields, path: string): unknown {
    const value = getOwn(input, key);
    if (!transform || (value === undefined && !exposed)) return value;
    try {
      return transform(type && !isDto(type) ? convert(type, value) : value, input);
    } catch (error) {
      if (!isCausedByInput(error)) throw error;
      if (value !== undefined && value !== null) this.refused.push(path);
      return value;
    }
  }

  private nested(owner: Class, property: Property, value: unknown, path: string, depth: number): unknown {
    const written = nestedTypeOf(owner, property);
    if (!written && !property.discriminator) return value;
    const one = (item: unknown, at: string): unknown => {
      const type = written ?? subtypeOf(property, item);
      return isDto(type) ? this.object(type, item, `${at}.`, depth) : item;
    };
    return Array.isArray(value)
      ? value.map((item, index) => one(item, `${path}.${index}`))
      : one(value, path);
  }
}

/** Runs `@Transform` on a copy of the input. It comes before the rules, as it does in `ValidationPipe`. */
export function transformInput(
  type: Class,
  input: unknown,
  limits: { depth: number; items: number },
): Transformed {
  const walk = new Walk(limits.items);
  return { input: walk.object(type, input, '', limits.depth), refused: walk.refused };
}
