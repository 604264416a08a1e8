import type { StandardSchemaV1 } from '@standard-schema/spec';
import { RuleDefinitionError } from '../../base/definition-error.js';
import type { Issue } from '../../base/error-bag.js';
import { isRecord } from '../../base/values.js';
import { assertDatabase } from '../../database/assert-database.js';
import {
  isRuleSet,
  ruleObject,
  type FieldRules,
  type RuleItem,
  type RuleObject,
  type RuleSet,
} from '../../definition/rule-set.js';
import { dtoOf } from '../../dto/dto.js';
import type { Class } from '../../dto/metadata.js';
import {
  checkDto,
  isAnyDto,
  joinClassValidator,
  policyOf,
  type DtoPipe,
  type PipeOptions,
} from '../../interop/class-validator/index.js';
import { assertScope } from '../../rules/database/scope.js';
import { DEFAULT_LIMITS, type Limits } from '../../runtime/settings.js';
import { Engine, type Site } from '../../validator/engine.js';
import type { CompileOptions } from '../../validator/options.js';
import { isSchema, type CompiledSchema } from '../../validator/schema.js';
import { isStandardSchema, runStandardSchema, standardFields } from './foreign.js';
import { andThen } from '../../base/maybe.js';
import { READING, type AppOptions, type ReadingOptions } from '../options.js';
import { SchemaChecker, type Checker } from './checker.js';
import { NO_INJECTION, type Injector } from './injector.js';
import { keepOnly } from './only.js';

const ANY_VALUE = ruleObject('nullable');
const ANY_OBJECT = ruleObject('object');

/** The engine of one app, or of one of its modules. It takes rules in every form that a declaration may have. */
export class Rulebook {
  #engine: Engine | undefined;
  readonly #limits: Limits;
  readonly #checkers = new WeakMap<object, Checker>();
  readonly #variants = new Map<string, Rulebook>();
  readonly compileOptions: CompileOptions;

  constructor(
    readonly options: AppOptions,
    readonly injector: Injector = NO_INJECTION,
    /** The `ValidationPipe` that reads every DTO class, if there is one. */
    readonly pipe?: DtoPipe,
    private readonly pipeOptions?: PipeOptions,
  ) {
    // The middleware and testRequest may be loaded without the root entry.
    joinClassValidator();
    const { locale, database } = options;
    // A Knex instance is a function too.
    const picks = typeof database === 'function' && !('queryBuilder' in database);
    if (database && !picks) assertDatabase(database);
    this.compileOptions = {
      ...options,
      locale: typeof locale === 'string' ? locale : undefined,
      database: typeof database === 'function' ? undefined : database,
    };
    assertScope(options.scope, this.compileOptions.database);
    this.#limits = { ...DEFAULT_LIMITS, ...options.limits };
  }

  /** Made on first use, since it needs the rule classes, which may inject the service that holds it. */
  get engine(): Engine {
    return (this.#engine ??= new Engine(this.compileOptions, this.injector.rule));
  }

  /** The same app with the options of one route or call. A call's own database knows models that the app's does not. */
  with(own: ReadingOptions, hasOwnDatabase = false): Rulebook {
    const changed = READING.filter((name) => own[name] !== undefined && own[name] !== this.options[name]);
    const entries: [string, unknown][] = changed.map((name) => [name, own[name]]);
    if (hasOwnDatabase && this.options.database) entries.push(['database', undefined]);
    if (entries.length === 0) return this;
    const key = entries.join();
    const variant =
      this.#variants.get(key) ??
      new Rulebook(
        { ...this.options, ...Object.fromEntries(entries) },
        this.injector,
        this.pipe,
        this.pipeOptions,
      );
    this.#variants.set(key, variant);
    return variant;
  }

  /** The same app with the groups and `transformOptions` of one route's `ValidationPipe`. */
  withPipeOptions(options: PipeOptions): Rulebook {
    return new Rulebook(this.options, this.injector, this.pipe, { ...this.pipeOptions, ...options });
  }

  /** What one of the engine's own rules would say of a field, for a refusal that is decided outside it. */
  issueAt(path: string, rules: FieldRules, value: unknown, locale: string | undefined): Issue {
    const call = { locale, attributes: { value: path || 'input' } };
    const { errors } = this.engine.schemaFor({ value: rules }).validateSync({ value }, call);
    return { ...(errors?.issues[0] as Issue), path };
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
    if (isAnyDto(source)) return this.dto(source);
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
      scope: (base.scope ?? source.options.scope) && { ...base.scope, ...source.options.scope },
      messages: { ...base.messages, ...source.options.messages },
      attributes: { ...base.attributes, ...source.options.attributes },
    };
    const engine = own.length === 0 ? this.engine : new Engine(options, this.injector.rule);
    return new SchemaChecker(source, engine.schemaFor(source.source));
  }

  private dto(type: Class): Checker {
    const { blank, unknown } = this.options;
    const policy = policyOf(type, { blank, unknown, pipeOptions: this.pipeOptions }, this.pipe);
    const { engine } = policy.blank === (blank ?? 'skip') ? this : this.with({ blank: policy.blank });
    const check = Object.assign(checkDto(type, policy, engine), { rules: type });
    if (policy.errors === 'class-validator')
      return Object.assign(check, {
        run: this.bounded(policy.output === 'pipe' ? ANY_VALUE : ANY_OBJECT, check.run),
      });
    const { prepare } = dtoOf(type).part;
    const transform = (raw: unknown): unknown => (isRecord(raw) ? prepare?.(raw, this.#limits) : raw);
    return prepare ? Object.assign(check, { transform }) : check;
  }

  /** Whether it is an object of a few plain values, as most input is. That is within the limits, and quicker to see than to walk. */
  private isSmallRecord(value: unknown): boolean {
    if (!isRecord(value) || this.#limits.depth < 1) return false;
    let left = this.#limits.items - 1;
    for (const key in value) if (typeof value[key] === 'object' || --left < 0) return false;
    return true;
  }

  /** Holds input to the limits before another library sees it, and applies `only` to that library's answer. */
  private bounded(shape: RuleObject, judge: Checker['run']): Checker['run'] {
    const bounds = this.engine.schemaFor(shape);
    return (value, options, input) => {
      const within = this.isSmallRecord(value)
        ? undefined
        : bounds.validateSync(value, { locale: options.locale });
      if (within?.valid === false) return within;
      const result = judge(value, options, input);
      return options.only ? andThen(result, (found) => keepOnly(found, options.only)) : result;
    };
  }

  private standard(source: StandardSchemaV1): Checker {
    const run = this.bounded(ANY_VALUE, (input) => runStandardSchema(source, input, this.#limits));
    return { rules: source, fields: standardFields(source), run };
  }
}
