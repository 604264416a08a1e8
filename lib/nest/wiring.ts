import { RuleDefinitionError } from '../base/definition-error.js';
import { classValidatorFields } from '../dto/class-validator.js';
import { sourceAmong } from '../request/http-request.js';
import type { Declaration } from '../request/lifecycle.js';
import type { Source } from '../request/options.js';
import { fieldsOf } from '../request/rulebook.js';
import { nameOf, usualSourcesOf, type Method } from './discovery.js';
import type { Parameter, Rewrite } from './parameters.js';
import type { Declared } from './validate-request.js';

/** The sources that a declaration may check on this handler. */
export function sourcesOf(
  method: Method,
  all: readonly Pick<Declaration, 'options'>[],
  index: number,
): Source[] {
  const { source } = all[index].options;
  return source ? [source] : [...new Set(usualSourcesOf(method).map((usual) => sourceAmong(all, usual)))];
}

function mistakeIn(
  method: Method,
  declared: readonly Declared[],
  parameters: readonly Parameter[],
): string | undefined {
  if (declared.length === 0) {
    const reads = parameters.some((parameter) => parameter.reads);
    return reads ? 'takes validated input, but has no @ValidateRequest(). Add one.' : undefined;
  }
  const sources = declared.flatMap((_, index) => sourcesOf(method, declared, index));
  const twice = sources.find((source, index) => sources.indexOf(source) !== index);
  if (twice) return `has two @ValidateRequest() for its ${twice}. Merge them, or give each its own source.`;
  if (
    method.transports.some((transport) => transport !== 'http') &&
    sources.some((source) => source !== 'body')
  ) {
    return 'handles messages, whose only source is their payload. Keep one @ValidateRequest(), with no source.';
  }
  const continues = declared.some(({ options }) => options.onFail === 'continue');
  if (continues && !parameters.some(({ reads, source }) => reads ?? source)) {
    return "has onFail: 'continue', so it would never learn of a failure. Give it a @ValidationResult() parameter.";
  }
  return undefined;
}

export function checkWiring(
  method: Method,
  declared: readonly Declared[],
  parameters: readonly Parameter[],
): void {
  const mistake = mistakeIn(method, declared, parameters);
  if (mistake) throw new RuleDefinitionError(`${nameOf(method)} ${mistake}`);
}

/** The parameters that take what the declarations check. */
export function validatedParameters(
  method: Method,
  declarations: readonly Declaration[],
  parameters: readonly Parameter[],
): Parameter[] {
  return parameters.filter(({ source, field, reads }) => {
    const declaration = declarations.find((_, index) =>
      sourcesOf(method, declarations, index).some((each) => each === source),
    );
    if (declaration === undefined) return reads !== undefined;
    const fields = declaration.checker && fieldsOf(declaration.checker);
    if (source === 'body' || source === 'query' || field === undefined || fields === undefined) return true;
    return fields.some((name) => name.toLowerCase() === field.toLowerCase());
  });
}

export function rewriteOf(
  method: Method,
  declarations: readonly Declaration[],
  validated: readonly Parameter[],
): Rewrite {
  const nests = validated.filter(({ source }) => source !== undefined);
  const takes = (source: Source): boolean => nests.some((parameter) => parameter.source === source);
  // The source of a DELETE is the client's choice, which must not leave the handler's only input unchecked.
  const varies = declarations.some((_, index) => sourcesOf(method, declarations, index).length > 1);
  const hasOneInput = takes('body') !== takes('query') && !validated.some(({ reads }) => reads === 'data');
  const anySource = varies && hasOneInput;
  const continues = declarations.some(({ options }) => options.onFail === 'continue');
  // A class-validator DTO that is not among the rules is still the business of `ValidationPipe`.
  const isOurs = ({ type }: Parameter): boolean =>
    classValidatorFields(type).length === 0 ||
    declarations.some(({ checker }) => !checker || checker.source === type);
  // GraphQL builds its schema from the parameters' types, so there they stay, and pipes pass over custom parameters.
  if (method.transports.includes('graphql')) {
    return {
      untyped: validated.filter(({ reads }) => reads),
      replaced: nests.filter((each) => continues || isOurs(each)),
      anySource,
    };
  }
  return { untyped: validated.filter(isOurs), replaced: continues || anySource ? nests : [], anySource };
}
