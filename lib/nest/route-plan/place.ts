import { RequestMethod } from '@nestjs/common';
import { RuleDefinitionError } from '../../base/definition-error.js';
import { isAnyDto } from '../../interop/class-validator/index.js';
import type { Place } from '../../request/input/input.js';
import type { Source } from '../../request/options.js';
import type { Declaration } from '../../request/rules/declaration.js';
import { HTTP_METHOD } from '../../host/nest/metadata.js';
import type { Handler } from '../metadata/handlers.js';
import { takesOutput, type Parameter } from '../metadata/parameters.js';

// Where a route's input is, when neither `source` nor a parameter's type says. The client has no say in it.

type Half = 'query' | 'body';

const otherThan = (source: Source | undefined): Half => (source === 'body' ? 'query' : 'body');

export function cannotTell(reason: string, example: Source): RuleDefinitionError {
  return new RuleDefinitionError(`${reason}. Say which the rules are for, as in { source: '${example}' }.`);
}

/** Whether a parameter has a pipe, a schema or a DTO of its own. */
export function looksAfterItself({ pipes, schema, type }: Parameter): boolean {
  return pipes.length > 0 || schema !== undefined || isAnyDto(type);
}

function usualSources({ callback }: Handler): Half[] {
  const verb = Reflect.getMetadata(HTTP_METHOD, callback) as RequestMethod;
  if (verb === RequestMethod.GET || verb === RequestMethod.HEAD) return ['query'];
  return verb === RequestMethod.DELETE || verb === RequestMethod.ALL ? ['query', 'body'] : ['body'];
}

/** `taken` are the sources of the declarations beside it. */
export function placeOf(
  handler: Handler,
  { fixed, onlyAuthorizes }: Declaration,
  all: readonly Parameter[],
  taken: readonly (Source | undefined)[],
): Place {
  if (!handler.transports.includes('http')) return 'body';
  const usual = usualSources(handler);
  const free = usual.filter((source) => !taken.includes(source));
  if (free.length === 0) return otherThan(usual[0]);

  const parameters = all.filter(
    ({ source }) => (source === 'body' || source === 'query') && !taken.includes(source),
  );
  const sourcesOf = (test: (parameter: Parameter) => boolean): Half[] => [
    ...new Set(parameters.filter(test).map(({ source }) => source as Half)),
  ];
  const wanted = sourcesOf((each) =>
    each.field === undefined ? !looksAfterItself(each) : fixed?.fields?.includes(each.field) === true,
  );
  const mayReadAny = all.some((each) => takesOutput(each) || each.takes === 'request');
  if (free.length === 1) {
    const isUsed = mayReadAny || onlyAuthorizes || parameters.some(({ source }) => source === free[0]);
    return isUsed || wanted.length === 0 ? free[0] : wanted[0];
  }

  // A DELETE may bring a query or a body. A parameter that surely has no rules speaks for the other one.
  const isRuleless = ({ field }: Parameter): boolean => field !== undefined && fixed?.fields !== undefined;
  const possible = wanted.length > 0 ? wanted : sourcesOf((each) => !isRuleless(each));
  const isInDoubt =
    wanted.length === 0 && mayReadAny && possible.length > 0 && parameters.every(({ field }) => field);
  const chosen = possible.length > 0 ? possible : sourcesOf(isRuleless).map(otherThan);
  if (onlyAuthorizes && chosen.length > 1) return 'body';
  if (chosen.length > 1 || (isInDoubt && !onlyAuthorizes))
    throw cannotTell('its input may be the query or the body', 'body');
  return chosen[0] ?? 'query and body';
}
