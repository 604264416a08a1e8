import { RuleDefinitionError } from '../../base/definition-error.js';
import { ErrorBag } from '../../base/error-bag.js';
import { raise } from '../../base/maybe.js';
import type { Result } from '../../base/result.js';
import { isRecord, type Fields, type MaybePromise } from '../../base/values.js';
import { ruleObject, type RuleClosure } from '../../definition/rule-set.js';
import { dtoOf } from '../../dto/dto.js';
import type { Class } from '../../dto/metadata.js';
import { isCausedByInput, toInstance } from '../../dto/transformer.js';
import { classValidator } from '../../lazy/peers.cjs';
import { DEFAULT_LIMITS } from '../../runtime/settings.js';
import type { Engine } from '../../validator/engine.js';
import type { ValidateOptions } from '../../validator/options.js';
import type { CompiledSchema } from '../../validator/schema.js';
import { PropertyErrors } from './errors.js';
import { instanceSchema } from './instance-rules.js';
import { checkInstance, settle } from './instances.js';
import { layoutOf, treeOf } from './layout.js';
import { stricterOf, type DtoPipe, type DtoPolicy, type PropertyError, type Validate } from './policy.js';
import {
  adopt,
  hasUploads,
  restoreUploads,
  Untransformable,
  withChanges,
  withoutUploads,
} from './transform.js';

/** Where a DTO's value came from. */
interface DtoInput {
  readonly source?: string;
  readonly value?: unknown;
  /** The same as the adapter gives it to a pipe, before brackets are nested and files put in. */
  readonly sent?: unknown;
  readonly under?: string;
  readonly form?: ValidateOptions['form'];
  /** The one property to check, where class-validator is already at work on the rest. */
  readonly property?: string;
}

/** A DTO, ready to check values. */
export interface DtoCheck {
  /** Its rules as one schema, if they are all its checks. */
  readonly schema: CompiledSchema | undefined;
  /** The rules of each of its classes, where class-validator runs first. */
  readonly parts?: readonly CompiledSchema[];
  readonly fields: readonly string[];
  run(value: unknown, call: ValidateOptions, input?: DtoInput): MaybePromise<Result<unknown>>;
}

/** Carries the errors past a pipe's `exceptionFactory`, which is asked only if the request is refused for them. */
class Rejection {
  constructor(readonly errors: PropertyError[]) {}
}

const refuse: RuleClosure = (_value, fail) => fail();

/** The policy's pipe, made as strict as the policy. With none, these few lines do a pipe's work without Nest. */
function pipeFor({ pipe, pipeOptions, unknown, output }: DtoPolicy): DtoPipe {
  const options = {
    ...pipeOptions,
    whitelist: unknown !== 'keep',
    forbidNonWhitelisted: unknown === 'reject',
  };
  if (pipe === undefined) {
    return {
      transformOptions: options.transformOptions,
      validate: (object, given) => classValidator().validate(object, given as object),
      async transform(steps, value, { metatype }) {
        const instance = toInstance(metatype, isRecord(value) ? value : {}, options.transformOptions);
        const errors = await steps.validate(instance, { ...options, forbidUnknownValues: false });
        return errors.length > 0 ? raise(steps.exceptionFactory(errors)) : instance;
      },
    };
  }
  if (!pipe.option) return pipe;
  if (output === 'pipe' && unknown === stricterOf('keep', pipe.option.given))
    return pipeOptions ? pipe.option.with(pipeOptions) : pipe;
  return pipe.option.with(output === 'instance' ? { ...options, transform: true } : options);
}

/** What a pipe would have been given, and the files that `@Rules()` ask for. */
function sentIn(type: Class, value: unknown, input: DtoInput): unknown {
  if (input.value !== value || !('sent' in input)) return value;
  if (!input.form || !isRecord(value)) return input.sent;
  const { fields } = layoutOf(type);
  const files = Object.entries(value).filter(
    ([key, item]) => fields.get(key)?.rules.length && hasUploads(item),
  );
  return files.length > 0 ? { ...(input.sent as Fields), ...Object.fromEntries(files) } : input.sent;
}

/** A field that was not sent is truly absent, though its class declares it. */
function withoutUndefined(instance: unknown): unknown {
  if (!isRecord(instance)) return instance;
  for (const key of Object.keys(instance)) if (instance[key] === undefined) delete instance[key];
  return instance;
}

/** class-transformer makes the instance, class-validator checks it, and the rules check what it let through. */
function throughPipe(type: Class, policy: DtoPolicy, engine: Engine): DtoCheck['run'] {
  const { hasRules } = treeOf(type);
  const exceptionFactory = (errors: PropertyError[]): Rejection => new Rejection(errors);
  const limits = { ...DEFAULT_LIMITS, ...engine.schemaFor({}).options.limits };
  let made: DtoPipe | undefined;
  return (given, asked, input = {}) => {
    const pipe = (made ??= pipeFor(policy));
    const sent = policy.output === 'pipe' ? sentIn(type, given, input) : given;
    const value = input.form || !policy.pipe ? withoutUploads(sent) : sent;
    // A pipe takes a query as it comes, so there only a file may stand for a list of one.
    const form = (!policy.pipe || value !== sent) && asked.form;
    // class-validator cannot check only some fields, so the caller drops the errors of the others afterwards.
    const call = asked.form || asked.only ? { ...asked, form, only: undefined } : asked;
    let isTransformed = false;
    let converted = sent;

    const validate: Validate = (entity, options) => {
      const isFirst = !isTransformed;
      isTransformed = true;
      if (value !== sent && (hasRules || !policy.pipe)) restoreUploads(sent, entity);
      if (!hasRules) return pipe.validate(entity, options);
      // For a list or a lone value the pipe has no instance, and still asks for the class's fields.
      const object = entity instanceof type ? entity : Object.assign(Object.create(type.prototype), entity);
      return checkInstance(object, { engine, call, pipe, options, property: input.property }, (output) => {
        if (isFirst && isRecord(sent)) converted = withChanges(sent, object, output);
        adopt(entity, output);
      });
    };
    const passed = (output: unknown): Result<unknown> => {
      const data = output === value ? converted : output;
      return { valid: true, data: policy.output === 'instance' ? withoutUndefined(data) : data };
    };
    const failed = (error: unknown): Result<unknown> => {
      if (error instanceof Rejection)
        return { valid: false, errors: new PropertyErrors(error.errors, limits) };
      const cause = !isTransformed && isCausedByInput(error) ? new Untransformable(type, value, []) : error;
      if (!(cause instanceof Untransformable)) throw error;
      const wording = { locale: call.locale, attributes: { value: cause.path || 'input' } };
      const { errors } = engine.schemaFor({ value: refuse }).validateSync({ value: true }, wording);
      return { valid: false, errors: new ErrorBag().add(cause.path, errors?.first() as string, 'transform') };
    };
    const { source = 'body', under: data } = input;
    const metadata = {
      type: source === 'body' || source === 'query' ? source : 'param',
      metatype: type,
      data,
    } as const;
    return settle(() => pipe.transform({ validate, exceptionFactory }, value, metadata), passed, failed);
  };
}

/**
 * The one check of a DTO, whichever way it came in. `engine` has the policy's `blank`. The rules are planned now,
 * so that a mistake in any class stops the boot.
 */
export function checkDto(type: Class, policy: DtoPolicy, engine: Engine): DtoCheck {
  const compile = (): CompiledSchema => engine.compile(ruleObject(dtoOf(type).part));
  if (policy.errors === 'rules') {
    const schema = compile();
    const fields = schema.plan.children.map(({ key }) => key);
    return { schema, fields, run: (value, call) => schema.run(value, call) };
  }
  const { types, hasRules, hasOnlyRules } = treeOf(type);
  const parts = (hasRules ? types : []).map((each) => {
    try {
      return instanceSchema(engine, each);
    } catch (error) {
      if (!(error instanceof RuleDefinitionError) || each === type) throw error;
      throw new RuleDefinitionError(`in the nested ${each.name}: ${error.message}`);
    }
  });
  let described: CompiledSchema | undefined;
  return {
    // Only documents need it, so it is not planned at boot.
    get schema() {
      return hasOnlyRules ? (described ??= compile()) : undefined;
    },
    parts,
    fields: [...layoutOf(type).fields.keys()],
    run: throughPipe(type, policy, engine),
  };
}
