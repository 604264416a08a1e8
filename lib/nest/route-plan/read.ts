import { ValidationPipe } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { attempt } from '../../base/maybe.js';
import type { MaybePromise } from '../../base/values.js';
import { isDto, type Class } from '../../dto/metadata.js';
import { runsOnFieldResolvers } from '../../host/nest/modules.js';
import { GRAPHQL_FIELD } from '../../host/nest/metadata.js';
import { isValidationPipe } from '../../host/nest/validation-pipe.js';
import { hasRules, isAnyDto } from '../../interop/class-validator/index.js';
import { warningsOf } from '../../plan/warnings.js';
import { Declaration } from '../../request/rules/declaration.js';
import { previewOf, type Preview } from '../../request/rules/preview.js';
import type { Rulebook } from '../../request/rules/rulebook.js';
import { asStrictAs } from '../class-validator/pipes.js';
import { locating, nameOf, type Handler } from '../metadata/handlers.js';
import { isPipeable, parametersOf, type Parameter } from '../metadata/parameters.js';
import { pipesOn, PREPARE, useOf, type PipeUse, type Preparing } from '../metadata/pipes.js';
import { planResponses } from '../responses/plan.js';
import { inputsOf } from './inputs.js';
import { runsClassOf } from './parameters.js';
import type { InputPlan, ReadHandler, ReadParameter } from './plan.js';

// The slow half of planning, which is done once: it compiles every rule of a handler, so that a mistake stops the boot.

/** A subclass of `ValidationPipe` sets its options in its constructor, and Nest may not have built it yet. */
async function instanceOf(pipe: unknown, { injector }: Rulebook): Promise<unknown> {
  if (typeof pipe !== 'function' || pipe === ValidationPipe || !isValidationPipe(pipe)) return pipe;
  const provider = await attempt<{ isShared: boolean; get(request: unknown): unknown } | undefined>(
    () => injector.provide(pipe as Class),
    // Nest will say what it lacks.
    () => undefined,
  );
  return provider?.isShared ? provider.get(undefined) : pipe;
}

function warningsIn({ checker, problem }: Preview): string[] {
  const schemas = checker?.parts ?? (checker?.schema ? [checker.schema] : []);
  return [...schemas.flatMap(({ plan }) => warningsOf(plan)), ...(problem ? [problem] : [])];
}

/** Whether a pipe with no rules of its own checks this type. With the `classValidator` option, that is every DTO. */
export function isPipedType(type: unknown, rulebook: Rulebook | undefined): type is Class {
  return hasRules(type) || (rulebook?.pipe !== undefined && isAnyDto(type));
}

async function pipedRules(
  { source, takes, field, type }: Parameter,
  through: readonly PipeUse[],
  rulebook: Rulebook,
): Promise<Declaration[]> {
  const all: (Declaration | undefined)[] = [];
  for (const { pipe, kind, checks } of through) {
    if (kind === 'RulesPipe' && checks) all.push(await (pipe as Preparing)[PREPARE](rulebook, field, type));
    else if (hasRules(checks)) all.push(await Declaration.kept(checks, rulebook));
  }
  const ofType = (): MaybePromise<Declaration | undefined> =>
    isPipedType(type, rulebook) ? Declaration.kept(type, rulebook) : undefined;
  if (source !== undefined) all.push(await ofType());
  // A custom parameter is seldom checked, so a mistake in the rules of its class must not stop the boot.
  else if (takes === 'request' && isDto(type)) all.push(await attempt(ofType, () => undefined));
  return all.filter((each) => each !== undefined);
}

/**
 * A route's own `ValidationPipe` does not check the declared DTO again, which would run each `@Transform` twice. The
 * declaration runs the class in its place, and so takes on its options.
 */
async function inPlaceOf(pipes: readonly unknown[], input: InputPlan, type: Class): Promise<InputPlan> {
  const { rules, rulebook, options } = input.declaration;
  const strict = pipes
    .filter((pipe) => pipe instanceof ValidationPipe)
    .reduce((each, pipe) => asStrictAs(each, pipe, type), rulebook);
  if (strict === rulebook) return input;
  const declaration = await Declaration.of(rules, strict, { source: options.source, onFail: options.onFail });
  return { ...input, declaration, preview: await previewOf(declaration) };
}

export async function readHandler(
  handler: Handler,
  rulebook: Rulebook,
  modules: ModulesContainer,
): Promise<ReadHandler> {
  const written = parametersOf(handler);
  const warnings: string[] = [];
  const ruleWarnings: string[] = [];
  const inputs = await inputsOf(handler, written, rulebook, warnings);
  const shared = pipesOn(handler);
  const parameters: ReadParameter[] = [];
  for (const parameter of written) {
    const { type } = parameter;
    const pipes = isPipeable(parameter) ? [...shared, ...parameter.pipes] : [];
    const built: unknown[] = [];
    for (const pipe of pipes) built.push(await instanceOf(pipe, rulebook));
    const through = pipes.map((pipe, at) =>
      useOf(pipe, at < shared.length ? 'handler' : 'parameter', built[at]),
    );
    await locating(handler, type, async () => {
      const at = inputs.findIndex((input) => runsClassOf(input, parameter, handler) === 'whole');
      if (at >= 0) inputs[at] = await inPlaceOf(built, inputs[at], type as Class);
      const isCustom = parameter.source === undefined && !through.some(({ checks }) => checks);
      const isDeclared = at >= 0 && inputs[at].declaration.fixed !== undefined;
      const piped = await pipedRules(
        isDeclared ? { ...parameter, type: undefined } : parameter,
        through,
        rulebook,
      );
      for (const each of isCustom ? [] : piped) ruleWarnings.push(...warningsIn(await previewOf(each)));
      parameters.push({ ...parameter, through, piped });
    });
  }
  for (const { preview } of inputs) ruleWarnings.push(...warningsIn(preview));

  const isField = Reflect.hasMetadata(GRAPHQL_FIELD, handler.callback);
  const canGuard = !isField || runsOnFieldResolvers('guards', modules);
  if (inputs.length > 0 && !canGuard) {
    throw new RuleDefinitionError(
      `${nameOf(handler)} resolves a field, where Nest runs no guards, so its rules would never be checked. ` +
        "Add fieldResolverEnhancers: ['guards'] to the options of GraphQLModule.",
    );
  }
  const canIntercept = !isField || runsOnFieldResolvers('interceptors', modules);
  const response = await planResponses(handler, rulebook);
  return { handler, rulebook, inputs, parameters, response, warnings, ruleWarnings, canIntercept, canGuard };
}
