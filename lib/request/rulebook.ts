import type { StandardSchemaV1 } from '@standard-schema/spec';
import { RuleDefinitionError } from '../base/definition-error.js';
import { ErrorBag } from '../base/error-bag.js';
import type { Result } from '../base/result.js';
import { isRecord, type MaybePromise } from '../base/values.js';
import {
  ruleObject,
  type FieldRules,
  type RuleClosure,
  type RuleItem,
  type RuleObject,
  type RuleSet,
} from '../definition/rule-set.js';
import { classValidatorFields } from '../dto/class-validator.js';
import { dtoOf } from '../dto/dto.js';
import { isDto, type Class } from '../dto/metadata.js';
import { isCausedByInput, toInstance } from '../dto/transformer.js';
import { isRuleSet } from '../plan/draft.js';
import type { Instantiate } from '../plan/registry.js';
import { DEFAULT_LIMITS, type Limits, type UnknownKeys } from '../runtime/settings.js';
import { Engine, type Site } from '../validator/engine.js';
import type { CompileOptions, ValidateOptions } from '../validator/options.js';
import { isSchema, type CompiledSchema } from '../validator/schema.js';
import { isStandardSchema, runClassValidator, runStandardSchema, standardFields } from './foreign.js';
import { andThen } from './maybe.js';
import type { RuleBaseOptions } from './options.js';
import { keepOnly } from './output/precognition.js';

/** Rules of any kind, ready to run. */
export interface Checker {
  /** What it was made from. */
  readonly source: unknown;
  /** Absent for another library's schema. */
  readonly schema?: CompiledSchema;
  /** What the schema is given for an input, where that is not the input itself. */
  transform?(input: unknown): unknown;
  run(input: unknown, options: ValidateOptions): MaybePromise<Result<unknown>>;
}

class SchemaChecker implements Checker {
  constructor(
    readonly source: unknown,
    readonly schema: CompiledSchema,
  ) {}

  run(input: unknown, options: ValidateOptions): MaybePromise<Result<unknown>> {
    return this.schema.run(input, options);
  }
}

const refuse: RuleClosure = (_value, fail) => fail();

// These hold the input of another library's schema to the limits, which it may not survive without.
const ANY_VALUE = ruleObject('nullable');
const ANY_OBJECT = ruleObject('object');
const REFUSED = { value: refuse };

/** The keys that rules name at the top of the input, where that can be known. */
export function fieldsOf({ source, schema }: Checker): string[] | undefined {
  if (schema) return schema.plan.children.map(({ key }) => key);
  return isStandardSchema(source) ? standardFields(source) : classValidatorFields(source);
}

/** One app's engine, which takes rules in every form that a declaration may have. */
export class Rulebook {
  #engine: Engine | undefined;
  readonly #limits: Limits;
  readonly #checkers = new WeakMap<object, Checker>();
  readonly #variants = new Map<UnknownKeys, Rulebook>();
  readonly compileOptions: CompileOptions;

  constructor(
    readonly options: RuleBaseOptions,
    private readonly instantiate?: Instantiate,
  ) {
    this.compileOptions = {
      ...options,
      locale: typeof options.locale === 'string' ? options.locale : undefined,
    };
    this.#limits = { ...DEFAULT_LIMITS, ...options.limits };
  }

  /** Made on first use, since it needs the rule classes, which may inject the service that holds it. */
  get engine(): Engine {
    return (this.#engine ??= new Engine(this.compileOptions, this.instantiate));
  }

  /** The same app with another way with unknown keys. */
  with(unknown: UnknownKeys | undefined): Rulebook {
    if (unknown === undefined || unknown === (this.options.unknown ?? 'strip')) return this;
    const variant =
      this.#variants.get(unknown) ?? new Rulebook({ ...this.options, unknown }, this.instantiate);
    this.#variants.set(unknown, variant);
    return variant;
  }

  checkerFor(source: unknown, site: Site = (rules) => this.engine.schemaFor(rules)): Checker {
    if (typeof source === 'function' || isStandardSchema(source)) {
      const checker = this.#checkers.get(source) ?? this.read(source);
      this.#checkers.set(source, checker);
      return checker;
    }
    if (typeof source !== 'string' && (typeof source !== 'object' || source === null)) {
      throw new RuleDefinitionError(`expected a rule set, a schema or a class, but got ${String(source)}.`);
    }
    const rules = source as RuleSet | FieldRules;
    return new SchemaChecker(
      source,
      site(isRuleSet(rules) ? rules : ruleObject(...([rules].flat() as RuleItem[]))),
    );
  }

  private read(source: object): Checker {
    if (isSchema(source)) return this.adopt(source);
    if (isStandardSchema(source)) return this.standard(source);
    if (isDto(source)) return this.dto(source);
    if (classValidatorFields(source).length > 0) return this.classValidator(source as Class);
    throw new RuleDefinitionError(
      `${(source as Class).name || 'a function'} has no rules. Give it @Rules().`,
    );
  }

  /** A compiled schema keeps its own options, and takes the rest, such as the database, from the app. */
  private adopt(source: CompiledSchema): Checker {
    const base = this.compileOptions;
    const own = Object.entries(source.options).filter(([, value]) => value !== undefined);
    const options: CompileOptions = {
      ...base,
      ...Object.fromEntries(own),
      rules: source.options.rules ?? base.rules,
      messages: { ...base.messages, ...source.options.messages },
      attributes: { ...base.attributes, ...source.options.attributes },
    };
    const engine = own.length === 0 ? this.engine : new Engine(options, this.instantiate);
    return new SchemaChecker(source, engine.schemaFor(source.source));
  }

  private dto(source: Class): Checker {
    const { part } = dtoOf(source);
    const checker = new SchemaChecker(source, this.engine.compile(ruleObject(part)));
    const { prepare } = part;
    const transform = (raw: unknown): unknown => (isRecord(raw) ? prepare?.(raw, this.#limits) : raw);
    return prepare ? Object.assign(checker, { transform }) : checker;
  }

  /** Reports values that a transform could not take, unless a rule has already said what is wrong. */
  private refusing(
    paths: readonly string[],
    known: ErrorBag | undefined,
    options: ValidateOptions,
  ): Result<never> {
    const errors = known ?? new ErrorBag();
    const reported = new Set(errors.issues.map(({ path }) => path));
    const schema = this.engine.schemaFor(REFUSED);
    for (const path of paths.slice(0, this.#limits.errors - errors.issues.length)) {
      if (reported.has(path)) continue;
      const call = { locale: options.locale, attributes: { value: path || 'input' } };
      errors.add(path, schema.validateSync({ value: true }, call).errors?.first() ?? '', 'transform');
    }
    return { valid: false, errors };
  }

  private foreign(source: object, shape: RuleObject, judge: Checker['run']): Checker {
    const bounds = this.engine.schemaFor(shape);
    const run: Checker['run'] = (input, options) => {
      const within = bounds.validateSync(input, { locale: options.locale });
      return within.valid
        ? andThen(judge(input, options), (result) => keepOnly(result, options.only))
        : within;
    };
    return { source, run };
  }

  private standard(source: StandardSchemaV1): Checker {
    return this.foreign(source, ANY_VALUE, (input) => runStandardSchema(source, input, this.#limits.errors));
  }

  private classValidator(source: Class): Checker {
    return this.foreign(source, ANY_OBJECT, (input, options) => {
      let instance: object;
      try {
        // Blank text skips the `object` rule, as it skips every rule.
        instance = toInstance(source, typeof input === 'object' ? (input ?? {}) : {});
      } catch (error) {
        if (!isCausedByInput(error)) throw error;
        return this.refusing([''], undefined, options);
      }
      return runClassValidator(instance, this.options.unknown ?? 'strip', this.#limits.errors);
    });
  }
}
