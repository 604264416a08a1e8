import { RuleDefinitionError } from '../../base/definition-error.js';
import { isRecord } from '../../base/values.js';
import { CUSTOM_ARG } from '../../host/nest/metadata.js';
import { dtoWarnings, hasRules, isAnyDto } from '../../interop/class-validator/index.js';
import type { KeptFields } from '../../request/check.js';
import { takesBody, type CheckPlan } from '../../request/http.js';
import { mayViolate } from '../../request/rules/database.js';
import type { Declaration } from '../../request/rules/declaration.js';
import type { Rulebook } from '../../request/rules/rulebook.js';
import { nameOf, takesMessages, type Handler } from '../metadata/handlers.js';
import { isPipeable } from '../metadata/parameters.js';
import type { PipeUse } from '../metadata/pipes.js';
import {
  fieldsAllowedBy,
  lostFields,
  planParameter,
  runsClassOf,
  portionOf,
  type Portion,
} from './parameters.js';
import type { InputPlan, ParameterPlan, ReadHandler, RoutePlan } from './plan.js';

/** The enhancers round a handler that are known only once the app starts. */
export interface AppEnhancers {
  readonly globalPipes: readonly PipeUse[];
  /** Whether any interceptor of the app's runs on it. */
  readonly hasInterceptors: boolean;
}

function union(all: readonly (KeptFields | undefined)[]): KeptFields | undefined {
  const fields = all.flatMap((each) => (each === 'all' ? [] : (each ?? [])));
  return all.includes('all') ? 'all' : fields.length > 0 ? fields : undefined;
}

/** Adds to an input what the parameters and the other inputs take from its place. */
function withNeighbours(
  input: InputPlan,
  at: number,
  all: readonly InputPlan[],
  portions: readonly Portion[],
  handler: Handler,
): InputPlan {
  const { place, declaration } = input;
  if (place === 'params' || place === 'headers') return input;
  const kept = union(portions.filter(({ inputs }) => inputs.includes(at)).map(({ keeps }) => keeps));
  const theirs = all
    .filter((each) => each !== input && each.place === place)
    .map(({ under, declaration: { fixed } }) => (under === undefined ? fixed?.fields : [under]));
  const others = declaration.rulebook.options.unknown === 'reject' ? union([kept, ...theirs]) : undefined;
  // An `unknown` option of the app's own stands.
  const isOpen =
    declaration.rulebook.options.unknown === undefined && !declaration.onlyAuthorizes && !input.typed;
  const strict = portions.flatMap((each) =>
    isOpen && each.inputs.includes(at) ? [fieldsAllowedBy(each, input, handler)] : [],
  );
  const known = strict.some(Boolean) ? union([kept, ...theirs, ...strict]) : undefined;
  const allowed = known === 'all' ? undefined : known;
  return kept || others || allowed ? { ...input, kept, others, allowed } : input;
}

/** Whether a pipe checks a parameter by these rules. */
function isPipedBy(rules: unknown, { source, type, showsType, through }: ParameterPlan): boolean {
  return through.some(({ kind, checks, skipsCustom }) => {
    if (source === undefined && skipsCustom) return false;
    return checks
      ? checks === rules
      : type === rules && showsType && (kind === 'ValidationPipe' || kind === 'RulesPipe');
  });
}

/** Whether only a pipe can make the input of its DTO: by taking a list apart, by parsing text, or from a custom decorator. */
function isMadeByPipe({ source, through }: ParameterPlan): boolean {
  const mayMake = ({ level, kind }: PipeUse): boolean =>
    level !== 'app' && (kind === 'plain' || kind === 'other');
  return source === undefined || (source === 'body' && through.some(mayMake));
}

function warningFor(parameter: ParameterPlan, read: ReadHandler): string | undefined {
  const { handler, inputs } = read;
  const { source, field, type, pipes, receives, through, hasLastCheck } = parameter;
  const all = parameter.inputs.map((at) => inputs[at]);
  const strips = (source === 'body' || source === 'query') && !handler.transports.includes('graphql');
  if (
    receives === 'output if named' &&
    strips &&
    pipes.length > 0 &&
    all.some(({ preview }) => preview.varies)
  ) {
    return (
      `${nameOf(handler)} takes "${field}" through a pipe of its own, while its rules depend on the request. ` +
      'Where they leave that field out, only the pipe checks it. Name it in the rules for every request.'
    );
  }
  const lost = isPipedBy(type, parameter) ? lostFields(parameter, read) : [];
  if (lost.length > 0) {
    return (
      `${nameOf(handler)} takes ${Object(type).name}, but its rules do not name "${lost.join('", "')}", so it never gets that. ` +
      'Add it to the rules, or give the parameter the type that is declared.'
    );
  }
  if (
    parameter.id.includes(CUSTOM_ARG) &&
    parameter.piped.some(({ rules }) => rules === type) &&
    !isPipedBy(type, parameter)
  ) {
    return (
      `${nameOf(handler)} takes ${Object(type).name} from a custom decorator, where nothing checks its @Rules(). ` +
      `If it is input, pass the decorator new RulesPipe(${Object(type).name}). If not, give it an interface as its type.`
    );
  }
  if (!source || !hasRules(type) || isPipedBy(type, parameter)) return undefined;
  // The last check trusts an instance that another pipe has made.
  if (hasLastCheck && !through.some(({ kind }) => kind === 'other')) return undefined;
  const mayRunIt = (input: InputPlan): boolean => {
    const { checker } = input.preview;
    if (!checker || Object(checker.rules).prototype instanceof type) return true;
    return runsClassOf(input, parameter, handler) !== undefined;
  };
  if (receives !== 'as sent' && all.some(mayRunIt)) return undefined;
  return `${nameOf(handler)} takes ${type.name}, whose @Rules() nothing checks. Use @ValidateRequest(${type.name}).`;
}

function authorizationsOf(parameter: ParameterPlan, { inputs, handler }: ReadHandler): CheckPlan[] {
  const { source, field, type, piped, hasLastCheck } = parameter;
  const isAsked = (rules: unknown, input: InputPlan): boolean =>
    input.preview.checker?.rules === rules &&
    !input.preview.varies &&
    runsClassOf(input, parameter, handler) === 'whole';
  const isLeftToPipe = ({ rules, provider, members }: Declaration): boolean =>
    provider !== undefined &&
    (!members || typeof members.authorize === 'function') &&
    (isPipedBy(rules, parameter) || (hasLastCheck && rules === type)) &&
    !parameter.inputs.some((at) => isAsked(rules, inputs[at]));
  const isFinal = !isMadeByPipe(parameter);
  const isJudged = (input: unknown): boolean => isFinal || (source !== undefined && isRecord(input));
  return piped.filter(isLeftToPipe).map((each) => ({
    declaration: each.authorization(isJudged),
    place: source ?? 'body',
    under: source && field,
  }));
}

/** Whether a pipe of ours, or one that checks `@Rules()`, runs on it. */
function needsScope(parameter: ParameterPlan): boolean {
  const { source, type, maySkip, hasLastCheck, pickedBy, piped, showsType, through } = parameter;
  if (maySkip || hasLastCheck || pickedBy === 'pipe') return true;
  // Any pipe may hand a DTO on to a ValidationPipe, except for a custom parameter.
  if (piped.length > 0 && (source ? showsType : isPipedBy(type, parameter))) return true;
  return through.some(({ kind, checks }) => checks && (kind === 'RulesPipe' || hasRules(checks)));
}

/** What is suspect in the DTOs that we check. Under the app's own `ValidationPipe`, the pipe decides how. */
export function dtoWarningsOf({ inputs, parameters }: RoutePlan): string[] {
  const warningsFor = (rules: unknown, { options, pipe }: Rulebook): string[] =>
    isAnyDto(rules) ? dtoWarnings(rules, options, pipe) : [];
  const isOurs = ({ through, hasLastCheck }: ParameterPlan): boolean =>
    !through.some(({ kind }) => kind === 'ValidationPipe') &&
    (hasLastCheck || through.some(({ kind }) => kind === 'RulesPipe'));
  return [
    ...inputs.flatMap(({ preview, declaration }) =>
      warningsFor(preview.checker?.rules, declaration.rulebook),
    ),
    ...parameters
      .filter(isOurs)
      .flatMap(({ piped }) => piped.flatMap(({ rules, rulebook }) => warningsFor(rules, rulebook))),
  ];
}

/** Decides everything about a handler. It is quick, and is done again once the app's global enhancers are known. */
export function planRoute(first: ReadHandler, { globalPipes, hasInterceptors }: AppEnhancers): RoutePlan {
  const { handler, rulebook, response, canIntercept, canGuard } = first;
  const portions = first.parameters.map((each) =>
    portionOf(isPipeable(each) ? { ...each, through: [...globalPipes, ...each.through] } : each, first),
  );
  const inputs = first.inputs.map((input, at, all) => withNeighbours(input, at, all, portions, handler));
  const read = { ...first, inputs };
  const parameters = portions.map((each) => planParameter(each, read));
  const piped = parameters.flatMap((each) => authorizationsOf(each, read));
  if (piped.length > 0 && (!canIntercept || (hasInterceptors && !canGuard))) {
    throw new RuleDefinitionError(
      `${nameOf(handler)} resolves a field, and its DTO's authorize() needs a guard and an interceptor there. ` +
        "Add fieldResolverEnhancers: ['guards', 'interceptors'] to the options of GraphQLModule.",
    );
  }

  // With no interceptor, nothing can answer before the pipe asks. A microservice may have some that we cannot see.
  const authorizations = hasInterceptors || takesMessages(handler) ? piped : [];
  const late = hasInterceptors
    ? parameters.filter((each) => isMadeByPipe(each) && authorizationsOf(each, read).length > 0)
    : [];
  const lateWarnings = late.map(
    ({ index }) =>
      `${nameOf(handler)} has an interceptor, and a pipe or a decorator makes the DTO of its parameter ${index}. If that ` +
      "DTO's authorize() reads the input, the interceptor can answer first. Move it to a class in @ValidateRequest().",
  );
  const scopesPipes = parameters.some(needsScope);
  const checks = [...inputs, ...authorizations];
  const explains = inputs.some(({ declaration }) => mayViolate(declaration));
  const waitsForParser =
    hasInterceptors &&
    checks.some((each) => takesBody(each) || each.raw?.some(({ source }) => source === 'body'));
  const isMessage = handler.transports.some((transport) => transport !== 'http');
  return Object.freeze({
    handler,
    rulebook,
    inputs,
    authorizations,
    parameters,
    response,
    isGuarded: checks.length > 0 || response !== undefined,
    isIntercepted:
      scopesPipes || explains || waitsForParser || response !== undefined || (isMessage && checks.length > 0),
    waitsForParser,
    scopesPipes,
    keepsChecks: scopesPipes || explains || parameters.some(({ pickedBy }) => pickedBy),
    warnings: [
      ...read.warnings,
      ...lateWarnings,
      ...parameters.flatMap((each) => warningFor(each, read) ?? []),
    ],
    ruleWarnings: read.ruleWarnings,
  });
}
