import { RuleDefinitionError } from '../base/definition-error.js';
import { getOwn, setOwn } from '../base/values.js';
import { readDtosWith } from '../definition/models.js';
import {
  PARTS,
  ruleObject,
  type NestedPart,
  type RuleItem,
  type RuleObject,
  type RulePart,
  type RuleSet,
} from '../definition/rule-set.js';
import { builderOf } from './build.js';
import { firstClassValidatorCheck } from './class-validator.js';
import { dtoRules, isDto, pathOf, type Class } from './metadata.js';
import { propertiesOf, type Property } from './properties.js';

/** A DTO class, read once. It holds nothing of any app. */
export interface Dto {
  readonly properties: readonly Property[];
  /** Its rules, by the keys that the client sends. */
  readonly ruleSet: RuleSet;
  readonly part: NestedPart;
}

/** A DTO among a field's rules. The class is asked for late, since it may be declared further down. */
export class NestedDto implements RuleObject {
  constructor(private readonly find: () => unknown) {}

  get type(): Class {
    const type = this.find();
    if (isDto(type)) return type;
    const name = typeof type === 'function' ? type.name : String(type);
    throw new RuleDefinitionError(`the nested class ${name} has no @Rules(). Give it some, or leave it out.`);
  }

  [PARTS](): readonly RulePart[] {
    return [dtoOf(this.type).part];
  }
}

/** The class that a value of a property with `@Type(..., { discriminator })` stands for. */
export function subtypeOf({ type, discriminator }: Property, value: unknown): Class | undefined {
  const tag = discriminator && getOwn(value, discriminator.property);
  return discriminator?.subTypes.find(({ name }) => name === tag)?.value ?? type;
}

function discriminated(property: Property): RuleObject {
  const rulesOf = (type: unknown): RuleItem => (isDto(type) ? new NestedDto(() => type) : 'object');
  return ruleObject({ kind: 'dynamic', choose: ({ value }) => rulesOf(subtypeOf(property, value)) });
}

/** Adds the nested DTO that only `@Type` or the property's own type tells of. */
function addNested(rules: Map<string, RuleItem[]>, property: Property): void {
  const path = pathOf(property.key);
  const items = rules.get(path) ?? [];
  const saysList = items.some(
    (item) => typeof item === 'string' && /(?:^|\|)\s*(?:array|list)\b/i.test(item),
  );
  const isList = saysList || property.declaredType === Array;
  const type = property.type ?? property.declaredType;
  const written = [...items, ...(rules.get(`${path}.*`) ?? [])].some((item) => item instanceof NestedDto);

  if (!written && property.discriminator) {
    const target = isList ? `${path}.*` : path;
    rules.set(target, [...(rules.get(target) ?? []), discriminated(property)]);
    return;
  }
  if (!written && isDto(type)) items.push(new NestedDto(() => type));
  if (isList && !saysList && items.some((item) => item instanceof NestedDto)) items.push('array');
  if (items.length > 0) rules.set(path, items);
}

function ruleSetOf(type: Class, properties: readonly Property[]): RuleSet {
  const rules = new Map<string, RuleItem[]>();
  for (const [path, items] of Object.entries(dtoRules(type))) {
    const owner = properties.find(({ name }) => `${path}.`.startsWith(`${pathOf(name)}.`));
    rules.set(owner ? pathOf(owner.key) + path.slice(pathOf(owner.name).length) : path, [...items]);
  }
  for (const property of properties) addNested(rules, property);
  const ruleSet = {};
  for (const [path, items] of rules) setOwn(ruleSet, path, items);
  return ruleSet;
}

export function refuseClassValidator(type: Class): void {
  const foreign = firstClassValidatorCheck(type);
  if (foreign !== undefined) {
    throw new RuleDefinitionError(
      `${type.name} has @Rules(), so the class-validator decorator on "${foreign}" would never run. ` +
        'Write it as a rule.',
    );
  }
}

const read = new WeakMap<Class, Dto>();

export function dtoOf(type: Class): Dto {
  const known = read.get(type);
  if (known) return known;
  refuseClassValidator(type);
  const properties = propertiesOf(type);
  const ruleSet = ruleSetOf(type, properties);
  const part: NestedPart = {
    kind: 'nested',
    name: type.name,
    type,
    rules: () => ruleSet,
    build: builderOf(type, properties),
  };
  const dto = { properties, ruleSet, part };
  read.set(type, dto);
  return dto;
}

readDtosWith((type) => (isDto(type) ? dtoOf(type).part : undefined));
