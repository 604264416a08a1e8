import type { StandardSchemaV1 } from '@standard-schema/spec';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { itemsOf } from '../../base/entity.js';
import { andThen, attempt } from '../../base/maybe.js';
import { isThenable, type MaybePromise } from '../../base/values.js';
import { isStandardSchema } from '../../request/rules/foreign.js';
import type { Rulebook } from '../../request/rules/rulebook.js';
import { Misfit } from '../../response/misfit.js';
import { senderOf, sendRoot, sourceOf } from '../../response/serializer.js';
import { listSender } from '../../response/field.js';
import { isSchema, type CompiledSchema } from '../../validator/schema.js';
import { isHiddenIn } from './hidden.js';

type SendBody = (value: unknown) => MaybePromise<unknown>;

/** The rules of one response, ready to run. */
export interface ResponseBody {
  /** As they were declared, without the list around them. */
  readonly rules: unknown;
  readonly isList: boolean;
  /** Absent for another library's schema, which alone may answer with a promise. */
  readonly schema: CompiledSchema | undefined;
  readonly send: SendBody;
  /** Sends one object, whether or not the body is a list of them. */
  readonly sendOne: SendBody;
}

/** An issue's message may quote the value, so only its place and its code are told. */
function misfitOf(issue: StandardSchemaV1.Issue): unknown {
  const { code, type } = issue as { code?: unknown; type?: unknown };
  const keys = (issue.path ?? []).map((step) => String(typeof step === 'object' ? step.key : step));
  const misfit = new Misfit(`does not fit "${String(code ?? type ?? 'its schema')}"`);
  return keys.reduceRight<unknown>((error, key) => Misfit.below(key, error), misfit);
}

function foreignBody(rules: StandardSchemaV1, isList: boolean): ResponseBody {
  const sendOne: SendBody = (value) =>
    andThen(rules['~standard'].validate(value), (result) => {
      if (result.issues) throw misfitOf(result.issues[0]);
      return result.value;
    });
  const sendList: SendBody = async (value) => {
    const items = itemsOf(value);
    if (items === undefined) throw Misfit.of('array', value);
    const sent: unknown[] = [];
    for (const [index, item] of items.entries()) {
      const refuse = (error: unknown): never => {
        throw Misfit.below(index, error);
      };
      const data = attempt(() => sendOne(item), refuse);
      sent.push(isThenable(data) ? await data : data);
    }
    return sent;
  };
  return { rules, isList, schema: undefined, sendOne, send: isList ? sendList : sendOne };
}

/** Reads what `@Responds()` was given. */
export function bodyOf(declared: unknown, rulebook: Rulebook): ResponseBody {
  const isList = Array.isArray(declared);
  if (isList && (declared.length !== 1 || Array.isArray(declared[0])))
    throw new RuleDefinitionError('@Responds() takes a list of just one rule set, as in @Responds([user]).');
  const rules: unknown = isList ? declared[0] : declared;
  if (isStandardSchema(rules) && !isSchema(rules)) return foreignBody(rules, isList);

  // One of our own schemas is read as a response too, with the options that it was compiled with.
  const schema = isSchema(rules)
    ? (rulebook.checkerFor(rules).schema as CompiledSchema)
    : rulebook.engine.compile(sourceOf(rules, '@Responds()'));
  const one = senderOf(schema.plan, schema.options.timezone, isHiddenIn);
  const all = isList
    ? listSender({ requiredBy: 'required', nullable: false, send: one, kind: undefined })
    : one;
  return {
    rules,
    isList,
    schema,
    send: (value) => sendRoot(all, value),
    sendOne: (value) => sendRoot(one, value),
  };
}
