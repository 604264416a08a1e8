import type { ClassTransformOptions } from 'class-transformer';
import { getOwn, type Fields } from '../../../base/values.js';
import { isDto, type Class } from '../../metadata.js';
import { CONDITION } from '../entries.js';
import { instanceOf } from './instance.js';
import { isNullable, layoutOf, type Member } from '../layout.js';
import { enterAt, type Path } from '../nesting.js';
import { entriesOf, type Entry, type Selection } from '../storage.js';

/** The options of class-validator that hold for `@Rules()` too. */
export interface ValidatorOptions extends Selection {
  readonly whitelist?: boolean;
  readonly forbidNonWhitelisted?: boolean;
  readonly forbidUnknownValues?: boolean;
  readonly skipMissingProperties?: boolean;
  readonly skipNullProperties?: boolean;
  readonly skipUndefinedProperties?: boolean;
  readonly stopAtFirstError?: boolean;
  readonly validationError?: { readonly target?: boolean; readonly value?: boolean };
}

/** The key of an object's claim while it is checked. Rules can read only string keys. */
export const CLAIM = '~rulebase';

/** Says that an object's rules will be run by the engine. It is a function so that the engine hands it on as it is. */
export type Claim = (() => Fields) & {
  readonly type: Class;
  /** The properties whose rules are to run. */
  readonly due: Set<string>;
  /** The key that chose its class, where the class itself has no such property. */
  readonly tag: string | undefined;
};

export function claimOf(value: unknown): Claim | undefined {
  const claim = getOwn(value, CLAIM);
  return typeof claim === 'function' ? (claim as Claim) : undefined;
}

const conditions = new WeakMap<Class, Map<string, Entry[]>>();

function conditionsOf(type: Class, { groups, always, strictGroups }: Selection): Entry[] {
  const known = conditions.get(type) ?? new Map<string, Entry[]>();
  const key = `${always} ${strictGroups} ${groups}`;
  const found =
    known.get(key) ??
    entriesOf(type, { groups, always, strictGroups }).filter(
      (each) => each.type === CONDITION && !isNullable(each),
    );
  conditions.set(type, known.set(key, found));
  return found;
}

function isSkipped(value: unknown, options: ValidatorOptions): boolean {
  if (value !== undefined && value !== null) return false;
  const own = value === null ? options.skipNullProperties : options.skipUndefinedProperties;
  return own === true || options.skipMissingProperties === true;
}

/** Claims the objects of one validation, and makes instances of those that class-transformer knew no class for. */
export class Claims {
  private readonly all: Claim[] = [];
  /** The objects that only `@Rules()` leads to, so that class-validator will not come to them by itself. */
  readonly apart: { readonly object: Fields; readonly path: Path }[] = [];

  /** The keys that have no decorator, with their values. */
  private readonly undeclared: [Claim, string, unknown][] = [];

  constructor(
    private readonly options: ValidatorOptions,
    private readonly transformOptions: ClassTransformOptions | undefined,
  ) {}

  claim(object: Fields, path: Path, tag?: string, only?: string): void {
    const type = object.constructor as Class;
    const { members } = layoutOf(type);
    const due = new Set<string>();
    const claim = Object.assign(() => object, { type, due, tag: members.has(tag ?? '') ? undefined : tag });
    Object.defineProperty(object, CLAIM, { value: claim, enumerable: false, configurable: true });
    // Out of the sight of `whitelist`.
    if (claim.tag) Object.defineProperty(object, claim.tag, { enumerable: false });
    this.all.push(claim);
    for (const key of this.options.whitelist ? Object.keys(object) : []) {
      if (!members.has(key) && !(key in type.prototype)) this.undeclared.push([claim, key, object[key]]);
    }
    for (const member of members.values()) {
      const { name, lines, walked } = member;
      if (lines.length === 0 && !walked) continue;
      if (only === undefined ? !this.isAsked(object, name) : name !== only) continue;
      due.add(name);
      this.descend(object, member, path);
    }
  }

  /** Takes out the keys that a rule expects, such as a confirmation, before `forbidNonWhitelisted` refuses them. */
  strip(isExpected: (type: Class, key: string) => boolean): void {
    for (const [claim, key] of this.undeclared)
      if (isExpected(claim.type, key)) Reflect.deleteProperty(claim(), key);
  }

  /** Lets the rules read what `whitelist` has stripped, as `required_if` may name a key that has no decorator. */
  showStripped(): void {
    for (const [claim, key, value] of this.undeclared)
      Object.defineProperty(claim(), key, { value, enumerable: false, configurable: true });
  }

  release(): void {
    // With `forbidNonWhitelisted` this strips them too, but the request is then refused.
    for (const [claim, key] of this.undeclared) Reflect.deleteProperty(claim(), key);
    for (const claim of this.all) {
      Reflect.deleteProperty(claim(), CLAIM);
      if (claim.tag) Object.defineProperty(claim(), claim.tag, { enumerable: true });
    }
  }

  private isAsked(object: Fields, name: string): boolean {
    const holds = ({ propertyName, constraints = [] }: Entry): unknown =>
      propertyName !== name ||
      (constraints[0] as (object: object, value: unknown) => unknown)(object, object[name]);
    const all = conditionsOf(object.constructor as Class, this.options);
    return !isSkipped(object[name], this.options) && all.every(holds);
  }

  private descend(object: Fields, { name, lines, named, walked }: Member, path: Path): void {
    const enter = (isApart: boolean) => (type: Class, value: Fields, at: Path, tag?: string) => {
      if (claimOf(value)) return value;
      const instance =
        value instanceof type ? (value as Fields) : instanceOf(type, value, at, this.transformOptions);
      if (tag !== undefined && instance[tag] === undefined) instance[tag] = value[tag];
      if (isApart) this.apart.push({ object: instance, path: at });
      this.claim(instance, at, tag);
      return instance;
    };
    for (const { below, parts } of named.length > 0 ? lines : []) {
      enterAt([name, ...below], parts, object, path, enter(!walked || below.length > 1));
    }
    if (!walked) return;
    // Without `@Type`, class-validator would find a plain object here, and no rules.
    const type = isDto(walked[0]) ? walked[0] : Object;
    enterAt([name], [{ kind: 'open', type }], object, path, (_type, value, at) => {
      const isPlain = [Object.prototype, null].includes(Object.getPrototypeOf(value));
      if (isPlain && type === Object) return value;
      return enter(false)(isPlain ? type : (value.constructor as Class), value, at);
    });
  }
}
