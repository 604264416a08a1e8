import { RuleDefinitionError } from '../../base/definition-error.js';
import { streamOf } from '../../host/nest/metadata.js';
import { classValidatorFields, isAnyDto } from '../../interop/class-validator/index.js';
import { namesField } from '../../request/check.js';
import type { RawParameter } from '../../request/http.js';
import { sourcesIn, type Place } from '../../request/input/input.js';
import type { Source } from '../../request/options.js';
import { Declaration } from '../../request/rules/declaration.js';
import { previewOf } from '../../request/rules/preview.js';
import type { Rulebook } from '../../request/rules/rulebook.js';
import type { WrittenRules } from '../metadata/declared.js';
import { locating, nameOf, pathNamesIn, type Handler } from '../metadata/handlers.js';
import { takesOutput, type Parameter } from '../metadata/parameters.js';
import { cannotTell, looksAfterItself, placeOf } from './place.js';
import type { InputPlan } from './plan.js';

// Which part of a request each `@ValidateRequest()` of a handler checks.

/** A declaration with the source that it names, or that the type of a parameter gives it. */
interface Aimed extends WrittenRules {
  readonly source: Source | undefined;
  readonly typed?: Parameter;
  readonly under?: string;
}

type Compiled = InputPlan & Pick<Aimed, 'owner' | 'options'>;

const overlap = (one: Place, other: Place): Source | undefined =>
  sourcesIn(one).find((source) => sourcesIn(other).includes(source));

/** Whether `@Body('parent') parent: Category` may mean a field of a `Category`, rather than a whole one. */
function mayBeOwnField({ type, field }: Parameter): boolean {
  const declared: unknown = Reflect.getMetadata('design:type', Object(type).prototype, field as string);
  return declared === type || declared === Object;
}

/** A declared class checks the parameter that has it as its type. Where that is a subclass, the subclass's rules hold. */
function aim(handler: Handler, written: WrittenRules, parameters: readonly Parameter[]): Aimed[] {
  const { rules, options } = written;
  const isOfType = ({ type, source }: Parameter): boolean =>
    source !== undefined &&
    (options.source ?? source) === source &&
    (type === rules || (isAnyDto(rules) && Object(type).prototype instanceof rules));
  const all = typeof rules === 'function' ? parameters.filter(isOfType) : [];
  const whole = all.filter(({ field }) => field === undefined || handler.transports.includes('graphql'));
  const keyed = all.filter(
    (each) =>
      (each.source === 'body' || each.source === 'query') && !whole.includes(each) && !mayBeOwnField(each),
  );
  if (whole.length === 0 && keyed.length > 0)
    return keyed.map((typed) => ({
      ...written,
      rules: typed.type,
      source: typed.source,
      typed,
      under: typed.field,
    }));
  const exact = whole.filter(({ type }) => type === rules);
  const [typed, ...others] = exact.length > 0 ? exact : whole;
  const rival = others.find(({ source }) => source !== typed.source);
  if (rival)
    throw cannotTell(`it takes the class from both the ${typed.source} and the ${rival.source}`, 'body');
  return [{ ...written, rules: typed?.type ?? rules, source: options.source ?? typed?.source, typed }];
}

/**
 * A route may take several DTOs and declare only one. The others are then checked as if they were declared, except
 * those that have a pipe of their own or class-validator's decorators and are alone on their source.
 */
function undeclared(handler: Handler, all: readonly Compiled[], parameters: readonly Parameter[]): Aimed[] {
  if (all.length === 0 || !handler.transports.includes('http')) return [];
  return parameters.flatMap((typed) => {
    const { source, field, type, pipes } = typed;
    if (!source || field !== undefined || !isAnyDto(type)) return [];
    const beside = all.filter(({ place }) => overlap(place, source));
    const isLeft =
      beside.length === 0
        ? pipes.length > 0 || classValidatorFields(type).length > 0
        : beside.some((each) => !each.typed || each.declaration.rules === type);
    const { owner, options } = beside[0] ?? { owner: handler.type.prototype, options: {} };
    return isLeft
      ? []
      : [{ key: handler.key, rules: type, options: { ...options, source }, owner, source, typed }];
  });
}

function mistakeIn(
  handler: Handler,
  all: readonly InputPlan[],
  parameters: readonly Parameter[],
): string | undefined {
  if (all.length === 0)
    return parameters.some(takesOutput)
      ? 'takes validated input, but has no @ValidateRequest(). Add one.'
      : undefined;
  for (const [index, one] of all.entries()) {
    const isRival = ({ typed, under }: InputPlan): boolean =>
      under === one.under && (!typed || !one.typed || typed === one.typed);
    const twice = all
      .slice(0, index)
      .filter(isRival)
      .map(({ place }) => overlap(place, one.place))
      .find(Boolean);
    if (twice) return `has two @ValidateRequest() for its ${twice}. Merge them, or give each its own source.`;
  }
  const isOnePayload =
    all.filter(({ under }) => !under).length <= 1 && all.every(({ place }) => place === 'body');
  if (!isOnePayload && handler.transports.some((transport) => transport !== 'http'))
    return 'handles messages, whose only source is their payload. Keep one @ValidateRequest(), with no source.';
  const continues = all.some(({ declaration }) => declaration.options.onFail === 'continue');
  if (continues && !parameters.some((parameter) => takesOutput(parameter) || parameter.source))
    return "has onFail: 'continue', so it would never learn of a failure. Give it a @ValidationResult() parameter.";
  const stream = streamOf(handler.callback);
  if (stream && continues) return "takes a stream, which has no one result. Remove onFail: 'continue'.";
  if (stream === 'call' && all.some(({ declaration }) => !declaration.onlyAuthorizes))
    return 'reads the messages of its call by itself, so no rule would see them. Use @GrpcStreamMethod().';
  return undefined;
}

/** Whether no declaration checks what a parameter takes. Path parameters and headers without rules stay as sent. */
function isOutside({ source, field }: Parameter, all: readonly InputPlan[]): boolean {
  if (!source || (source === 'headers' && !field)) return false;
  const isOpen = (source === 'params' || source === 'headers') && field !== undefined;
  return !all.some(
    ({ place, declaration: { fixed } }) =>
      overlap(place, source) && !(isOpen && fixed && !namesField(fixed, field, source)),
  );
}

/** Says which field of the rules a parameter takes from another source, if any. */
function clashOf(
  handler: Handler,
  { preview, place }: InputPlan,
  { source, field }: RawParameter,
): string | undefined {
  const inPath = source === 'params' ? [handler.type, handler.callback].flatMap(pathNamesIn).flat() : [];
  const name = (field ? [field] : inPath).find((each) => preview.checker?.fields?.includes(each));
  return (
    name && `its rules check "${name}" in the ${place}, while it takes that unchecked from the ${source}`
  );
}

/** A declaration of a subclass replaces that of its base for the same source. */
export async function inputsOf(
  handler: Handler,
  parameters: readonly Parameter[],
  rulebook: Rulebook,
  warnings: string[],
): Promise<InputPlan[]> {
  const written = await locating(handler, undefined, () =>
    handler.declared.flatMap((each) => aim(handler, each, parameters)),
  );
  const isReplaced = ({ owner, source }: Aimed, index: number): boolean =>
    written.slice(0, index).some((each) => each.owner !== owner && each.source === source);

  const all: Compiled[] = [];
  const add = ({ rules, options, owner, source, typed, under }: Aimed): Promise<void> =>
    locating(handler, rules, async () => {
      const declaration = await Declaration.of(rules, rulebook, { ...options, source });
      const taken = written.filter((each) => each.owner === owner && !each.under).map((each) => each.source);
      const place = source ?? placeOf(handler, declaration, parameters, taken);
      if (all.some((each) => each.owner !== owner && overlap(each.place, place))) return;
      all.push({ declaration, place, under, typed, owner, options, preview: await previewOf(declaration) });
    });
  for (const each of written.filter((one, index) => !isReplaced(one, index))) await add(each);
  for (const each of undeclared(handler, all, parameters)) await add(each);
  const mistake = mistakeIn(handler, all, parameters);
  if (mistake) throw new RuleDefinitionError(`${nameOf(handler)} ${mistake}`);

  // Where the source was not named, a field of the rules that the handler takes from another source is suspect.
  const outside = parameters.filter((each) => isOutside(each, all)) as (Parameter & RawParameter)[];
  const raw = outside.filter((each) => !looksAfterItself(each));
  const settle = (input: Compiled): InputPlan => {
    const { declaration, place, under, preview, typed, options } = input;
    const isInDoubt = options.source === undefined && under === undefined;
    for (const parameter of isInDoubt ? outside : []) {
      const clash = clashOf(handler, input, parameter);
      if (clash && raw.includes(parameter)) throw cannotTell(clash, parameter.source);
      if (clash)
        warnings.push(
          `${nameOf(handler)}: ${cannotTell(clash.replace('unchecked', 'through a pipe'), parameter.source).message}`,
        );
    }
    return { declaration, place, under, preview, typed, raw: isInDoubt && raw.length > 0 ? raw : undefined };
  };
  return locating(handler, undefined, () => all.map(settle));
}
