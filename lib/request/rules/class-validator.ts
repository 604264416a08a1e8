import { RuleDefinitionError } from '../../base/definition-error.js';
import type { ErrorBag } from '../../base/error-bag.js';
import { andThen, attempt } from '../../base/maybe.js';
import type { Result } from '../../base/result.js';
import { isRecord, type Fields, type MaybePromise } from '../../base/values.js';
import { checkBoth, gatedSchema, type Checkers } from '../../dto/bridge/run/check.js';
import { bagOf, type PropertyError } from '../../dto/bridge/run/errors.js';
import { instanceOf, Unreadable } from '../../dto/bridge/run/instance.js';
import { layoutOf, treeOf } from '../../dto/bridge/layout.js';
import type { Class } from '../../dto/metadata.js';
import { classValidator } from '../../lazy/peers.cjs';
import type { UnknownKeys } from '../../runtime/settings.js';
import type { Engine } from '../../validator/engine.js';
import type { CompiledSchema } from '../../validator/schema.js';
import type { Checker, Input } from './checker.js';

// DTOs that class-transformer makes and class-validator checks, before any @Rules() that they have.

/** One DTO's input, and what runs its `@Rules()`. */
export interface Reading extends Pick<Checkers, 'engine' | 'call'> {
  readonly type: Class;
  readonly value: unknown;
  /** Absent where the value is not what a transport has read. */
  readonly input: Input | undefined;
  readonly unknown: UnknownKeys | undefined;
}

/** The handler's argument, unless there are errors. */
export interface Read {
  readonly errors: readonly PropertyError[];
  readonly output?: unknown;
}

/** A way of reading DTOs. Nest's `ValidationPipe` is one. */
export interface DtoReader {
  /** Whether it has an answer of its own for input that is no object. */
  takesAnyValue(type: Class): boolean;
  read(reading: Reading): MaybePromise<Read>;
  /** What is thrown for a failure, where the error format is `nest`. */
  exceptionFor?(errors: ErrorBag): Promise<unknown>;
}

/** A field that was not sent is truly absent, though its class declares it. */
export function withoutUndefined(instance: Fields): Fields {
  for (const key of Object.keys(instance))
    if (instance[key] === undefined) Reflect.deleteProperty(instance, key);
  return instance;
}

/** Gives an instance, with `whitelist` as the `unknown` option says. */
export const PLAIN_READER: DtoReader = {
  takesAnyValue: () => false,
  async read({ type, value, unknown, engine, call }) {
    const options = {
      whitelist: unknown !== 'keep',
      forbidNonWhitelisted: unknown === 'reject',
      forbidUnknownValues: false,
    };
    const validate = (object: object): Promise<PropertyError[]> => classValidator().validate(object, options);
    // Blank text skips the `object` rule, as it skips every rule.
    const instance = instanceOf(type, isRecord(value) ? value : {}, []);
    const { errors, output } = treeOf(type).hasRules
      ? await checkBoth(instance, { engine, call, options, validate })
      : { errors: await validate(instance), output: instance };
    return { errors, output: withoutUndefined(output) };
  },
};

/** The rules of each class of a tree. They are compiled now, so that a mistake in any of them stops the boot. */
export function schemasOf(root: Class, engine: Engine): CompiledSchema[] {
  const { types, hasRules } = treeOf(root);
  return (hasRules ? types : []).map((type) => {
    try {
      return gatedSchema(engine, type);
    } catch (error) {
      if (!(error instanceof RuleDefinitionError) || type === root) throw error;
      throw new RuleDefinitionError(`in the nested ${type.name}: ${error.message}`);
    }
  });
}

export function fieldsOf(type: Class): string[] {
  return [...layoutOf(type).members.keys()];
}

/** `refuse` gives the result for a value that a transform could not take. */
export function runReader(
  reader: DtoReader,
  reading: Reading,
  errorLimit: number,
  refuse: (path: string) => ErrorBag,
): ReturnType<Checker['run']> {
  // A trial's other fields are dropped afterwards, as class-validator cannot leave them out.
  const whole = { ...reading, call: { ...reading.call, only: undefined } };
  return attempt<Result<unknown>>(
    () =>
      andThen(reader.read(whole), ({ errors, output }) =>
        errors.length > 0
          ? { valid: false, errors: bagOf(errors, errorLimit) }
          : { valid: true, data: output },
      ),
    (error) => {
      if (!(error instanceof Unreadable)) throw error;
      return { valid: false, errors: refuse(error.path.join('.')) };
    },
  );
}
