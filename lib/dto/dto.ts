import { RuleDefinitionError } from '../base/definition-error.js';
import { getOwn } from '../base/values.js';
import type { FieldRules, NestedPart, RuleSet } from '../definition/rule-set.js';
import { builderOf } from './build.js';
import { isAnyDto, isDto, otherDecorators, pathOf, type Class } from './metadata.js';
import { nestingsIn } from './nesting.js';
import { preparerOf, type Preparable } from './prepare.js';
import { propertiesOf, type Property } from './properties.js';
import { ruleSetOf } from './rule-set.js';

/** A DTO class, read once. It holds nothing of any app. What names other classes is read late, as they may name it. */
export class Dto implements Preparable {
  readonly properties: readonly Property[];
  readonly part: NestedPart;
  #ruleSet: RuleSet | undefined;
  #nestedTypes: ReadonlyMap<Property, Class> | undefined;

  constructor(private readonly type: Class) {
    this.properties = propertiesOf(type);
    let made: Pick<NestedPart, 'prepare'> | undefined;
    const output = (): ReadonlyMap<string, string | undefined> =>
      new Map(this.properties.map(({ key, name, hidden }) => [key, hidden ? undefined : name]));
    this.part = {
      output,
      kind: 'nested',
      name: type.name,
      type,
      rules: () => this.ruleSet,
      build: builderOf(type, this.properties),
      get prepare() {
        return (made ??= { prepare: preparerOf(type, (each) => (isOwnDto(each) ? dtoOf(each) : undefined)) })
          .prepare;
      },
    };
  }

  /** Its rules, by the keys that the client sends. */
  get ruleSet(): RuleSet {
    return (this.#ruleSet ??= ruleSetOf(this.type, this.properties));
  }

  nestedType(property: Property): Class | undefined {
    const entryOf = (each: Property): [Property, Class][] => {
      const path = pathOf(each.key);
      const written = [getOwn(this.ruleSet, path), getOwn(this.ruleSet, `${path}.*`)] as FieldRules;
      const part = nestingsIn(written).find(({ place }) => place !== 'option')?.part;
      return part?.kind === 'nested' && part.type ? [[each, part.type as Class]] : [];
    };
    return (this.#nestedTypes ??= new Map(this.properties.flatMap(entryOf))).get(property);
  }
}

export function refuseOtherChecks(type: Class): void {
  const check = otherDecorators?.firstCheckOn(type);
  if (check !== undefined) {
    throw new RuleDefinitionError(
      `${check} would never run here. Write it as a rule. ` +
        "Until then the class can be a request's DTO, be nested in one, or be given to Nest's mapped types.",
    );
  }
}

const read = new WeakMap<Class, Dto>();

export function dtoOf(type: Class): Dto {
  const known = read.get(type);
  if (known) return known;
  refuseOtherChecks(type);
  const dto = new Dto(type);
  read.set(type, dto);
  return dto;
}

/** Whether the engine can check a class's own properties by itself. */
export function isOwnDto(type: Class): boolean {
  if (read.has(type)) return true;
  return isDto(type) && !otherDecorators?.firstCheckOn(type) && !otherDecorators?.isMapped(type);
}

const shared = new WeakMap<Class, NestedPart>();

/**
 * A class that the engine cannot check by itself gets a part that only names it. interop/ puts another in its
 * place. Anywhere else, planning it is an error.
 */
export function partOf(type: Class): NestedPart {
  if (!shared.has(type) && isOwnDto(type)) return dtoOf(type).part;
  const part = shared.get(type) ?? { kind: 'nested', name: type.name, type, rules: () => refuseShared(type) };
  shared.set(type, part);
  return part;
}

function refuseShared(type: Class): never {
  refuseOtherChecks(type);
  throw new RuleDefinitionError(
    `${type.name} has its rules from one of Nest's mapped types, so they cannot run here. Give it @Rules() of its own, ` +
      "or derive it with partial(), pick(), omit() or merge() from 'nestjs-rulebase'.",
  );
}

/** The part of a DTO, or `undefined` for anything else. */
export function readDto(type: object): NestedPart | undefined {
  return isAnyDto(type) ? partOf(type) : undefined;
}
