import { andThen, raise } from '../../base/maybe.js';
import type { Result } from '../../base/result.js';
import { getOwn, isRecord, isThenable, type Fields, type MaybePromise } from '../../base/values.js';
import { isDto, type Class } from '../../dto/metadata.js';
import { decorationsOf, runningOnly, type Decoration } from '../../host/class-validator.js';
import type { Engine } from '../../validator/engine.js';
import type { ValidateOptions } from '../../validator/options.js';
import { CONDITION, isCheck, isDecorator } from './entries.js';
import { ErrorTree } from './errors.js';
import { checkFlat, flatSchema, instanceSchema, MARKER, markerOf, type Marker } from './instance-rules.js';
import { isNullable, layoutOf, type DtoField } from './layout.js';
import { enterAt, type KeyPath } from './nesting.js';
import type { DtoPipe, PipeOptions, PropertyError } from './policy.js';
import { instanceOf } from './transform.js';

// Checks an instance by both kinds of decorator. Each object in it gets a marker, class-validator runs, and then
// the engine runs the rules of all marked objects in one pass.

interface InstanceJob {
  readonly engine: Engine;
  readonly call: ValidateOptions;
  readonly pipe: DtoPipe;
  readonly options: PipeOptions;
  /** The one property to check, where class-validator is already at work on the instance. */
  readonly property: string | undefined;
}

const withoutRules = runningOnly((all) => (all.some(isCheck) ? all.filter(isDecorator) : []));

/** As `try` and `catch`, or as `then` if `run` gives a promise. */
export function settle<Value, Answer>(
  run: () => MaybePromise<Value>,
  passed: (value: Value) => Answer,
  failed: (error: unknown) => Answer,
): MaybePromise<Answer> {
  let value: MaybePromise<Value>;
  try {
    value = run();
  } catch (error) {
    return failed(error);
  }
  return isThenable(value) ? value.then(passed, failed) : passed(value);
}

/** Whether the options, `@ValidateIf()` or a mapped type's `@IsOptional()` switch a property's checks off. */
function isWaived(object: Fields, { name, conditions }: DtoField, options: PipeOptions): boolean {
  const value = object[name];
  if (value === undefined || value === null) {
    const own = value === null ? options.skipNullProperties : options.skipUndefinedProperties;
    if (own === true || options.skipMissingProperties === true) return true;
  }
  if (conditions.length === 0) return false;
  const chosen =
    options.groups || options.strictGroups ? decorationsOf(object.constructor, options) : conditions;
  return chosen.some((entry: Decoration) => {
    if (entry.propertyName !== name || entry.type !== CONDITION || isNullable(entry)) return false;
    return !(entry.constraints?.[0] as (object: object, value: unknown) => unknown)(object, value);
  });
}

/** Finds the objects of one input, and makes instances of those that class-transformer knew no class for. */
class Marking {
  readonly markers = new Map<Fields, Marker>();
  /** The keys that have no decorator, with their values. */
  private readonly stripped: [Fields, string, unknown][] = [];
  /** The objects that only `@Rules()` leads to, so that class-validator will not come to them by itself. */
  readonly apart: [Fields, KeyPath][] = [];
  /** False if class-validator may reach objects that have no marker, as in a Map. It then runs their rules itself. */
  isComplete = true;
  /** Whether class-validator has anything to check or to refuse. */
  isBusy = false;
  /** Whether each object's class has a `flatSchema`. */
  isFlat = true;
  private isAttached = false;

  constructor(private readonly job: InstanceJob) {}

  mark(object: Fields, path: KeyPath, tag?: string, only?: string): void {
    const type = object.constructor as Class;
    const { fields, hasChecks } = layoutOf(type);
    this.isBusy ||= hasChecks;
    this.isFlat &&= only === undefined && flatSchema(this.job.engine, type) !== undefined;
    const marker = (() => object) as Marker;
    marker.type = type;
    marker.skipped = undefined;
    marker.tag = tag === undefined || fields.has(tag) ? undefined : tag;
    this.markers.set(object, marker);
    // Hidden, so that `whitelist` leaves it.
    if (marker.tag) Object.defineProperty(object, marker.tag, { enumerable: false });
    if (this.job.options.whitelist && only === undefined) this.strip(object, type);
    for (const field of fields.values()) {
      if (field.rules.length === 0 && !field.walked) continue;
      const isSkipped = only === undefined ? isWaived(object, field, this.job.options) : field.name !== only;
      if (isSkipped) (marker.skipped ??= new Set()).add(field.name);
      else if (field.walked || field.named.length > 0) this.descend(object, field, path);
    }
  }

  /** Puts each marker on its object, where the rules and our constraint find it. */
  attach(): void {
    if (this.isAttached) return;
    this.isAttached = true;
    for (const [object, value] of this.markers)
      Object.defineProperty(object, MARKER, { value, enumerable: false, configurable: true });
  }

  /** Lets the rules read what `whitelist` has stripped, as `required_if` may name a key that has no decorator. */
  showStripped(): void {
    for (const [object, key, value] of this.stripped)
      Object.defineProperty(object, key, { value, enumerable: false, configurable: true });
  }

  unmark(): void {
    if (this.isAttached) for (const [object, key] of this.stripped) Reflect.deleteProperty(object, key);
    for (const [object, { tag }] of this.markers) {
      if (this.isAttached) Reflect.deleteProperty(object, MARKER);
      if (tag) Object.defineProperty(object, tag, { enumerable: true });
    }
  }

  /** As `whitelist` does, before any condition is asked. A key that a rule expects, such as a confirmation, is not refused. */
  private strip(object: Fields, type: Class): void {
    const { engine, options } = this.job;
    const { fields } = layoutOf(type);
    for (const key of Object.keys(object)) {
      if (fields.has(key)) continue;
      const isMember = key in type.prototype;
      if (!isMember && key !== MARKER && object[key] !== undefined)
        this.stripped.push([object, key, object[key]]);
      const isExpected = !options.forbidNonWhitelisted || instanceSchema(engine, type).plan.known.has(key);
      if (isExpected && !isMember) delete object[key];
      else this.isBusy = true;
    }
  }

  private enter(type: Class, value: Fields, path: KeyPath, isApart: boolean, tag?: string): Fields {
    if (this.markers.has(value) || markerOf(value)) return value;
    const { transformOptions } = this.job.pipe;
    const instance =
      value instanceof type ? (value as Fields) : instanceOf(type, value, path, transformOptions);
    if (tag !== undefined && instance[tag] === undefined) instance[tag] = value[tag];
    if (isApart) this.apart.push([instance, path]);
    this.mark(instance, path, tag);
    return instance;
  }

  private descend(object: Fields, { name, rules, named, walked }: DtoField, path: KeyPath): void {
    for (const { below, opened } of named.length > 0 ? rules : []) {
      enterAt([name, ...below], opened, object, path, (type, value, at, tag) =>
        this.enter(type, value, at, !walked || below.length > 1, tag),
      );
    }
    if (!walked || object[name] === undefined) return;
    if (Object.hasOwn(object, name)) this.walk(object, name, path, walked[0]);
    else this.isComplete = false;
  }

  /** Goes where `@ValidateNested()` goes. */
  private walk(holder: Fields, key: string, path: KeyPath, type: Class): void {
    const value = holder[key];
    if (typeof value !== 'object' || value === null) return;
    const at = [...path, key];
    if (Array.isArray(value))
      return value.forEach((_, index) => this.walk(value as never, `${index}`, at, type));
    if (!isRecord(value)) return void (this.isComplete = false);
    const prototype = Object.getPrototypeOf(value);
    if (prototype !== null && prototype !== Object.prototype)
      this.enter(value.constructor as Class, value, at, false);
    // Without `@Type`, class-validator would find a plain object here, and no rules.
    else if (isDto(type)) holder[key] = this.enter(type, value, at, false);
  }
}

/** A property that class-validator has refused is not shown to its rules. */
function skipRefused(holder: unknown, errors: readonly PropertyError[], stopsEarly: boolean): void {
  const marker = markerOf(holder);
  for (const { property = '', constraints, children = [] } of errors) {
    // With no rules of its own it only leads to nested objects, which class-validator still checks.
    if (
      marker &&
      constraints &&
      (stopsEarly || layoutOf(marker.type).fields.get(property)?.rules.length !== 0)
    )
      (marker.skipped ??= new Set()).add(property);
    skipRefused(getOwn(holder, property), children, stopsEarly);
  }
}

/** The verdict of the flat schemas, unless a nested object fails: its messages need its whole path. */
function checkEachFlat({ markers }: Marking, { engine, call }: InstanceJob): Result<unknown> | undefined {
  let result: Result<unknown> | undefined;
  for (const [object, marker] of markers) {
    result = checkFlat(marker, object, engine, call);
    if (!result?.valid) return markers.size === 1 ? result : undefined;
  }
  return result;
}

/** Gives the errors of both kinds. If the rules have converted anything, `onConverted` gets a copy that holds it. */
export function checkInstance(
  object: Fields,
  job: InstanceJob,
  onConverted: (output: Fields) => void,
): MaybePromise<PropertyError[]> {
  const { engine, call, pipe, options, property } = job;
  const marking = new Marking(job);
  const validate = (each: object): MaybePromise<PropertyError[]> => {
    if (pipe.isCustom || !marking.isComplete) return pipe.validate(each, options);
    return marking.isBusy ? withoutRules(() => pipe.validate(each, options)) : [];
  };
  let output: unknown;

  const runRules = (
    errors: PropertyError[],
    others: PropertyError[][] = [],
  ): MaybePromise<PropertyError[]> => {
    const flat = marking.isFlat ? checkEachFlat(marking, job) : undefined;
    if (flat?.valid) return errors;
    const tree = new ErrorTree(errors, object, options, marking.markers);
    const report = ({ data, errors: found }: Result<unknown>): PropertyError[] => {
      for (const issue of found?.issues ?? []) tree.add(issue);
      output = data;
      return errors;
    };
    if (flat) return report(flat);
    others.forEach((found, index) => tree.graft(marking.apart[index][1], found));
    marking.attach();
    marking.showStripped();
    skipRefused(object, errors, options.stopAtFirstError === true);
    return andThen(instanceSchema(engine, object.constructor as Class).run(object, call), report);
  };
  const run = (): MaybePromise<PropertyError[]> => {
    marking.mark(object, [], undefined, property);
    if (!marking.isFlat || !marking.isComplete || pipe.isCustom) marking.attach();
    const own = property === undefined ? validate(object) : [];
    if (marking.apart.length === 0) return andThen(own, runRules);
    const answers = [own, ...marking.apart.map(([each]) => validate(each))];
    const all = answers.some(isThenable) ? Promise.all(answers) : (answers as PropertyError[][]);
    return andThen(all, ([errors, ...others]) => runRules(errors, others));
  };
  const passed = (errors: PropertyError[]): PropertyError[] => {
    marking.unmark();
    if (output !== undefined && output !== object) onConverted(output as Fields);
    return errors;
  };
  return settle(run, passed, (error) => (marking.unmark(), raise(error)));
}
