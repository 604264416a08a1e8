import { RuleDefinitionError } from '../../base/definition-error.js';
import { classValidatorFields, isAnyDto } from '../../dto/class-validator.js';
import type { Placed, RawParameter } from '../../request/http.js';
import { sourcesIn, type Place } from '../../request/input/input.js';
import type { Source } from '../../request/options.js';
import { Declaration } from '../../request/rules/declaration.js';
import { previewOf, type Preview } from '../../request/rules/preview.js';
import type { Rulebook } from '../../request/rules/rulebook.js';
import type { Declared } from '../decorators/declared.js';
import { locating, nameOf, pathNamesIn, type Method } from './handlers.js';
import { takesOutput, type Parameter } from './parameters.js';
import { cannotTell, looksAfterItself, placeOf } from './place.js';

/** A declaration of a handler, with all that the boot has settled about it. */
export interface Sourced extends Placed {
  readonly preview: Preview;
  /** The parameter whose type it is. */
  readonly typed: Parameter | undefined;
}

/** A declaration with the source that it names, or that the type of a parameter gives it. */
interface Told extends Declared {
  readonly source: Source | undefined;
  readonly typed?: Parameter;
}

type Kept = Sourced & Pick<Told, 'owner' | 'options'>;

const overlap = (one: Place, other: Place): Source | undefined =>
  sourcesIn(one).find((source) => sourcesIn(other).includes(source));

/** A parameter whose type extends the declared DTO was promised that class, so its stricter rules hold. */
function tell(method: Method, declared: Declared, parameters: readonly Parameter[]): Told {
  const { rules, options } = declared;
  const isOfType = ({ type, field, source }: Parameter): boolean =>
    source !== undefined &&
    (options.source ?? source) === source &&
    (field === undefined || method.transports.includes('graphql')) &&
    (type === rules || (isAnyDto(rules) && Object(type).prototype instanceof rules));
  const all = typeof rules === 'function' ? parameters.filter(isOfType) : [];
  const [typed, ...others] = all.some(({ type }) => type === rules)
    ? all.filter(({ type }) => type === rules)
    : all;
  const rival = others.find(({ source }) => source !== typed.source);
  if (rival)
    throw cannotTell(`it takes the class from both the ${typed.source} and the ${rival.source}`, 'body');
  return { ...declared, rules: typed?.type ?? rules, source: options.source ?? typed?.source, typed };
}

/**
 * A DTO that a handler takes beside its declared rules is checked with them. On the same source it would else get
 * another's output. On any other source, class-validator's are left to `ValidationPipe`.
 */
function implied(method: Method, all: readonly Kept[], parameters: readonly Parameter[]): Told[] {
  if (all.length === 0 || !method.transports.includes('http')) return [];
  return parameters.flatMap((typed) => {
    const { source, field, type, pipes } = typed;
    if (!source || field !== undefined || !isAnyDto(type)) return [];
    const beside = all.filter(({ place }) => overlap(place, source));
    const isLeft =
      beside.length === 0
        ? pipes.length > 0 || classValidatorFields(type).length > 0
        : beside.some((each) => !each.typed || each.declaration.rules === type);
    const { owner, options } = beside[0] ?? { owner: method.type.prototype, options: {} };
    return isLeft
      ? []
      : [{ key: method.key, rules: type, options: { ...options, source }, owner, source, typed }];
  });
}

function mistakeIn(
  method: Method,
  all: readonly Sourced[],
  parameters: readonly Parameter[],
): string | undefined {
  if (all.length === 0)
    return parameters.some(takesOutput)
      ? 'takes validated input, but has no @ValidateRequest(). Add one.'
      : undefined;
  for (const [index, one] of all.entries()) {
    const rivals = all.slice(0, index).filter(({ typed }) => !typed || !one.typed || typed === one.typed);
    const twice = rivals.map(({ place }) => overlap(place, one.place)).find(Boolean);
    if (twice) return `has two @ValidateRequest() for its ${twice}. Merge them, or give each its own source.`;
  }
  if (
    method.transports.some((transport) => transport !== 'http') &&
    (all.length > 1 || all[0].place !== 'body')
  )
    return 'handles messages, whose only source is their payload. Keep one @ValidateRequest(), with no source.';
  const continues = all.some(({ declaration }) => declaration.options.onFail === 'continue');
  if (continues && !parameters.some((parameter) => takesOutput(parameter) || parameter.source))
    return "has onFail: 'continue', so it would never learn of a failure. Give it a @ValidationResult() parameter.";
  return undefined;
}

/** The parameters whose input no declaration checks. Path parameters and headers without rules stay as they are. */
function rawAmong(parameters: readonly Parameter[], all: readonly Sourced[]): RawParameter[] {
  return parameters.flatMap(({ source, field, ...rest }) => {
    if (!source || looksAfterItself({ source, field, ...rest }) || (source === 'headers' && !field))
      return [];
    const isKept = (fields?: readonly string[]): boolean =>
      (source === 'params' || source === 'headers') &&
      field !== undefined &&
      fields?.every((name) => name.toLowerCase() !== field.toLowerCase()) === true;
    const isChecked = all.some(
      ({ place, declaration }) => overlap(place, source) && !isKept(declaration.fixed?.fields),
    );
    return isChecked ? [] : [{ source, field }];
  });
}

/** What the boot can see is stopped here, and the rest is refused when it is sent. */
function assertNothingRaw(method: Method, { preview, place }: Sourced, raw: readonly RawParameter[]): void {
  const inPath = [method.type, method.callback].flatMap(pathNamesIn).flat();
  for (const { source, field } of raw) {
    const names = field ? [field] : source === 'params' ? inPath : [];
    const name = names.find((each) => preview.checker?.fields?.includes(each));
    if (name === undefined) continue;
    throw cannotTell(
      `its rules check "${name}" in the ${place}, while it takes that unchecked from the ${source}`,
      source,
    );
  }
}

/** Settles what each declaration of a handler checks. One of a subclass replaces its base's for the same source. */
export async function sourcesOf(
  method: Method,
  parameters: readonly Parameter[],
  rulebook: Rulebook,
): Promise<Sourced[]> {
  const written = await locating(method, undefined, () =>
    method.declared.map((each) => tell(method, each, parameters)),
  );
  const isReplaced = ({ owner, source }: Told, index: number): boolean =>
    written.slice(0, index).some((each) => each.owner !== owner && each.source === source);

  const kept: Kept[] = [];
  const keep = ({ rules, options, owner, source, typed }: Told): Promise<void> =>
    locating(method, rules, async () => {
      const declaration = await Declaration.of(rules, rulebook, { ...options, source });
      const taken = written.filter((each) => each.owner === owner).map((each) => each.source);
      const place = source ?? placeOf(method, declaration, parameters, taken);
      if (kept.some((each) => each.owner !== owner && overlap(each.place, place))) return;
      kept.push({ declaration, place, typed, owner, options, preview: await previewOf(declaration) });
    });
  for (const told of written.filter((each, index) => !isReplaced(each, index))) await keep(told);
  for (const told of implied(method, kept, parameters)) await keep(told);
  const mistake = mistakeIn(method, kept, parameters);
  if (mistake) throw new RuleDefinitionError(`${nameOf(method)} ${mistake}`);

  const raw = rawAmong(parameters, kept);
  const settle = (one: Kept): Sourced => {
    const { declaration, place, preview, typed, options } = one;
    const isInDoubt = options.source === undefined && raw.length > 0;
    if (isInDoubt) assertNothingRaw(method, one, raw);
    const own = declaration.fixed?.fields ?? [];
    const shared = kept
      .filter((each) => each.place === place)
      .flatMap((each) => each.declaration.fixed?.fields ?? []);
    const beside =
      declaration.rulebook.options.unknown === 'reject' ? shared.filter((name) => !own.includes(name)) : [];
    return {
      declaration,
      place,
      preview,
      typed,
      raw: isInDoubt ? raw : undefined,
      beside: beside.length > 0 ? beside : undefined,
    };
  };
  return locating(method, undefined, () => kept.map(settle));
}
