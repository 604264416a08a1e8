import { RuleDefinitionError } from '../../base/definition-error.js';
import { andThen, attempt, raise } from '../../base/maybe.js';
import { isThenable, type Fields, type MaybePromise } from '../../base/values.js';
import type { Class } from '../../dto/metadata.js';
import { openStorage } from '../../host/class-validator.js';
import { classValidator } from '../../lazy/peers.cjs';
import { Engine } from '../../validator/engine.js';
import { checkDto, type DtoCheck } from './check-dto.js';
import { RULES_CONSTRAINT } from './entries.js';
import { markerOf } from './instance-rules.js';
import { policyOf, type DtoPipe } from './policy.js';

// Runs a property's rules when the app itself calls `validate()` or `validateSync()`. class-validator asks about
// one property at a time, and tells nothing of that call's options. There is no module either.

interface Asked {
  readonly object: Fields;
  readonly property: string;
}

/** For the objects that only `@Rules()` leads to. */
const OPTIONS = { whitelist: true, forbidUnknownValues: false };

/** Whether the caller is `validate`. `validateSync` would take a promise for a pass. */
let isAwaited = false;
let engine: Engine | undefined;

const checks = { validate: new WeakMap<Class, DtoCheck>(), validateSync: new WeakMap<Class, DtoCheck>() };
const messages = new WeakMap<object, Map<string, string | undefined>>();

function checkFor(type: Class, method: keyof typeof checks): DtoCheck {
  const known = checks[method].get(type);
  if (known) return known;
  const pipe: DtoPipe = {
    validate: (object) => classValidator()[method](object, OPTIONS),
    transform(steps, object) {
      // The checks of two properties may overlap, so each has a copy.
      const copy = Object.assign(Object.create(type.prototype), object);
      const errors = steps.validate(copy, {});
      return andThen(errors, (found) => (found.length > 0 ? raise(steps.exceptionFactory(found)) : copy));
    },
  };
  const policy = policyOf(type, {}, pipe);
  const check = checkDto(type, policy, (engine ??= new Engine({ blank: policy.blank })));
  checks[method].set(type, check);
  return check;
}

function run({ object, property }: Asked, mayWait: boolean): MaybePromise<boolean> {
  const check = checkFor(object.constructor as Class, mayWait ? 'validate' : 'validateSync');
  const result = check.run(object, {}, { property });
  if (!mayWait && isThenable(result)) {
    result.catch(() => undefined);
    throw new RuleDefinitionError('one of them is async, so validateSync() cannot wait for it.');
  }
  return andThen(result, ({ valid, data, errors }) => {
    const value = valid ? (data as Fields)[property] : object[property];
    if (!valid) messages.set(object, (messages.get(object) ?? new Map()).set(property, errors.first()));
    else if (!Object.hasOwn(data as Fields, property)) Reflect.deleteProperty(object, property);
    else if (value !== object[property]) Reflect.set(object, property, value);
    return valid;
  });
}

function passes(_value: unknown, asked: Asked): MaybePromise<boolean> {
  const mayWait = isAwaited;
  isAwaited = false;
  // A marked object is under a pipe, where the engine runs its rules afterwards.
  if (markerOf(asked.object)) return true;
  return attempt(
    () => run(asked, mayWait),
    (error) => {
      if (!(error instanceof RuleDefinitionError)) throw error;
      throw new RuleDefinitionError(
        `class-validator cannot run the rules of ${asked.object.constructor.name}.${asked.property}: ` +
          `${error.message} Rules that need the module run under ValidationPipe, RulesPipe or @ValidateRequest().`,
      );
    },
  );
}

let isRegistered = false;

export function registerConstraint(): void {
  if (isRegistered) return;
  isRegistered = true;
  const add = (async: boolean, instance: object): unknown =>
    openStorage()?.addConstraintMetadata({ target: RULES_CONSTRAINT, name: 'rules', async, instance });
  // `validateSync` passes over an async constraint, which tells the next one who is calling.
  add(true, { validate: () => (isAwaited = true) });
  add(false, {
    validate: passes,
    defaultMessage: ({ object, property }: Asked) => messages.get(object)?.get(property),
  });
}
