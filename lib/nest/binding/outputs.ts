import { classValidatorFields, isAnyDto } from '../../dto/class-validator.js';
import type { Class } from '../../dto/metadata.js';
import { sourcesIn } from '../../request/input/input.js';
import { RulesPipe } from '../decorators/rules-pipe.js';
import type { Method } from './handlers.js';
import { takesOutput, type Parameter, type Rewrite } from './parameters.js';
import type { Sourced } from './sources.js';

// Which parameters get the output, and how they are kept from raw input and from a second check.

/** The declarations whose output a parameter takes. Path parameters and headers without rules are left as they are. */
function feeding({ source, field }: Parameter, all: readonly Sourced[]): Sourced[] {
  return all.filter(({ place, declaration, typed }) => {
    if (source === undefined || !sourcesIn(place).includes(source)) return false;
    if (field === undefined) return true;
    if (typed?.field !== undefined) return typed.field === field;
    const fields = declaration.fixed?.fields;
    return (
      source === 'body' ||
      source === 'query' ||
      !fields ||
      fields.some((name) => name.toLowerCase() === field.toLowerCase())
    );
  });
}

export function takesChecked(parameter: Parameter, all: readonly Sourced[]): boolean {
  return takesOutput(parameter) || feeding(parameter, all).length > 0;
}

/** The DTO that a parameter has as its type, where the rules that feed it are others, or may be. */
export function strayDto(method: Method, parameter: Parameter, all: readonly Sourced[]): Class | undefined {
  const { type, field } = parameter;
  const from = feeding(parameter, all);
  const isWhole = field === undefined || method.transports.includes('graphql');
  const isDeclared = from.some(({ declaration }) => declaration.rules === type);
  return isAnyDto(type) && isWhole && from.length > 0 && !isDeclared ? type : undefined;
}

/** With `isPiped`, a `RulesPipe` of the app or the handler checks every parameter that shows it a DTO. */
export function rewritesOf(
  method: Method,
  all: readonly Sourced[],
  parameters: readonly Parameter[],
  isPiped: boolean,
): Map<Parameter, Rewrite> {
  const continues = all.some(({ declaration }) => declaration.options.onFail === 'continue');
  const rewriteOf = (parameter: Parameter): Rewrite => {
    if (takesOutput(parameter)) return { isUntyped: true };
    const from = feeding(parameter, all);
    const { type } = parameter;
    // A class-validator DTO that is not among the rules is still the business of `ValidationPipe`.
    const isTheirs = classValidatorFields(type).length > 0;
    const isOurs = !isTheirs || from.some(({ preview }) => preview.checker?.rules === type);
    // A class that we hide must still be checked where it would have been. The pipe passes over its own output.
    const stray = isOurs && (isPiped || isTheirs) ? strayDto(method, parameter, all) : undefined;
    const pipe = stray && new RulesPipe(stray);
    // GraphQL builds its schema from the parameters' types, so there they stay, and pipes pass over custom parameters.
    if (method.transports.includes('graphql'))
      return { reads: continues || isOurs ? 'source' : undefined, pipe };
    const own =
      from.length > 1
        ? all.findIndex(({ typed }) => typed?.type === type && typed?.source === parameter.source)
        : -1;
    return { isUntyped: isOurs, reads: own >= 0 ? own : continues ? 'source' : undefined, pipe };
  };
  return new Map(parameters.filter((each) => takesChecked(each, all)).map((each) => [each, rewriteOf(each)]));
}
