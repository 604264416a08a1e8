import { classValidatorFields, hasRules, isAnyDto, nestsAt } from '../../interop/class-validator/index.js';
import { namesField, type KeptFields } from '../../request/check.js';
import { sourcesIn } from '../../request/input/input.js';
import type { Source } from '../../request/options.js';
import { asksForInput } from '../../request/rules/checker.js';
import { isStandardSchema, standardFields } from '../../request/rules/foreign.js';
import { takesMessages, type Handler } from '../metadata/handlers.js';
import { takesOutput, type Parameter } from '../metadata/parameters.js';
import type { PipeUse } from '../metadata/pipes.js';
import type { InputPlan, ParameterPlan, ReadHandler, ReadParameter } from './plan.js';

// What each parameter receives, and what its pipes see of it. The aim is that a declaration only adds: whatever the
// pipes would have refused or stripped still is, unless the declaration has run the same class in their place.

const BUILT_IN: readonly unknown[] = [String, Number, Boolean, Array, Date];

const isResolver = ({ transports }: Handler): boolean => transports.includes('graphql');

/** Whether it is a class that `ValidationPipe` has anything to check on. */
export function hasChecks(type: unknown): boolean {
  return isAnyDto(type) || hasRules(type);
}

/** Whether an input checks a parameter by the parameter's own class: as all that it checks, or nested under a key. */
export function runsClassOf(
  { place, under, typed, preview: { checker } }: InputPlan,
  { index, source, field, type }: Parameter,
  handler: Handler,
): 'whole' | 'nested' | undefined {
  if (!source || !checker || !sourcesIn(place).includes(source)) return undefined;
  if (checker.rules === type && (typed?.index === index || field === under || isResolver(handler)))
    return 'whole';
  return under === undefined && field !== undefined && isAnyDto(type) && nestsAt(checker, field, type)
    ? 'nested'
    : undefined;
}

function onlyAuthorizes({ declaration, preview }: InputPlan): boolean {
  return declaration.onlyAuthorizes && preview.checker?.fields?.length === 0;
}

/** Whether an input decides what a field holds. Gives `undefined` where only a request can tell. */
function names(input: InputPlan, source: Source, field: string, handler: Handler): boolean | undefined {
  const { declaration, preview, typed } = input;
  if (typed?.field !== undefined) return typed.field === field;
  // Which of a resolver's arguments the rules describe depends on its schema, which is not built yet.
  if (isResolver(handler)) return undefined;
  const isNamed = preview.checker && namesField(preview.checker, field, source);
  if (declaration.fixed) return isNamed;
  // A field that the rules name for some requests must not come in unchecked with the others.
  return (isNamed && (source === 'body' || source === 'query' || !preview.varies)) || undefined;
}

/** The fields that a parameter's DTO, pipes or schema check, where that can be known. */
function ownFields({ type, schema, piped, through }: ReadParameter): readonly string[] | undefined {
  if (isStandardSchema(schema)) return standardFields(schema);
  const checked = through.find(({ checks }) => isAnyDto(checks))?.checks ?? type;
  return piped[0]?.fixed?.fields ?? (isAnyDto(checked) ? classValidatorFields(checked) : undefined);
}

/** The fields of a parameter's DTO that can never reach it, as the rules that it is checked by leave them out. */
export function lostFields(parameter: ParameterPlan, read: ReadHandler): string[] {
  const { source, field, type, receives, inputs } = parameter;
  const { handler } = read;
  if ((source !== 'body' && source !== 'query') || field !== undefined || receives !== 'output') return [];
  const all = inputs.map((at) => read.inputs[at]);
  const strips = (input: InputPlan): boolean =>
    !input.preview.varies &&
    input.declaration.rulebook.options.unknown !== 'keep' &&
    !runsClassOf(input, parameter, handler);
  if (!isAnyDto(type) || isResolver(handler) || !all.every(strips)) return [];
  const isNamed = (name: string): boolean =>
    all.some(({ under, preview: { checker } }) =>
      under ? under === name : !checker || namesField(checker, name, source),
    );
  return (ownFields(parameter) ?? []).filter((name) => !isNamed(name));
}

/** The fields of a parameter's DTO, where a pipe would refuse any other key but will see only the output. */
export function fieldsAllowedBy(
  portion: Portion,
  input: InputPlan,
  handler: Handler,
): readonly string[] | undefined {
  const { field, type, receives, through } = portion;
  // A hybrid app's global pipes may not reach a message.
  const forbids = through.some(
    (use) => use.forbids && !use.checks && (use.level !== 'app' || !takesMessages(handler)),
  );
  if (!forbids || field !== undefined || receives !== 'output' || !isAnyDto(type) || isResolver(handler))
    return undefined;
  return runsClassOf(input, portion, handler) ? undefined : ownFields(portion);
}

/** What a parameter receives, and which fields of its source must stay as they were sent for that. */
export interface Portion extends ReadParameter, Pick<ParameterPlan, 'inputs' | 'receives'> {
  readonly keeps?: KeptFields;
}

type Receipt = Pick<Portion, 'receives' | 'keeps'>;

const OUTPUT: Receipt = { receives: 'output' };

/** Nest reads a message's parameters before its global pipes are known, so there any pipe may come. */
function meets({ through }: ReadParameter, handler: Handler, ...kinds: PipeUse['kind'][]): boolean {
  return takesMessages(handler) || through.some(({ kind }) => kinds.includes(kind));
}

const hasOwnPipe = ({ pipes, schema }: Parameter): boolean => pipes.length > 0 || schema !== undefined;

/** Whether its own pipe or schema checks it, or a pipe that may read its DTO. */
function isPiped(parameter: ReadParameter, handler: Handler): boolean {
  return (
    hasOwnPipe(parameter) ||
    (isAnyDto(parameter.type) && meets(parameter, handler, 'ValidationPipe', 'RulesPipe', 'other'))
  );
}

/** A parameter that takes a whole source is left to its pipes only where the rules are surely about other fields. */
function wholeReceipt(
  parameter: ReadParameter,
  source: Source,
  all: readonly InputPlan[],
  read: ReadHandler,
): Receipt {
  const { handler } = read;
  if (!isPiped(parameter, handler) || isResolver(handler)) return OUTPUT;
  if (all.some((input) => input.under !== undefined || runsClassOf(input, parameter, handler))) return OUTPUT;
  const own = ownFields(parameter);
  const isApart = ({ preview: { checker, varies } }: InputPlan): boolean =>
    checker !== undefined &&
    !varies &&
    (own ? !own.some((name) => namesField(checker, name, source)) : !asksForInput(checker));
  return all.every(isApart) ? { receives: 'as sent', keeps: hasOwnPipe(parameter) ? 'all' : own } : OUTPUT;
}

function fieldReceipt(
  parameter: ReadParameter,
  source: Source,
  field: string,
  all: readonly InputPlan[],
  handler: Handler,
): Receipt {
  // The output of a body or a query holds only the fields that have rules. Elsewhere the others stay.
  const strips = ({ under, declaration }: InputPlan): boolean =>
    under === undefined && declaration.rulebook.options.unknown !== 'keep';
  const isStripped = (source === 'body' || source === 'query') && !isResolver(handler) && all.some(strips);
  if (isStripped && !isPiped(parameter, handler) && !hasRules(parameter.type)) return OUTPUT;
  const named = all.map((input) => names(input, source, field, handler));
  if (named.includes(true)) return OUTPUT;
  return { receives: named.includes(undefined) ? 'output if named' : 'as sent', keeps: [field] };
}

export function portionOf(parameter: ReadParameter, read: ReadHandler): Portion {
  const { source, field } = parameter;
  const inputs = read.inputs.flatMap((input, index) =>
    source && sourcesIn(input.place).includes(source) && !onlyAuthorizes(input) ? index : [],
  );
  const all = inputs.map((index) => read.inputs[index]);
  if (!source || all.length === 0)
    return { ...parameter, inputs, receives: takesOutput(parameter) ? 'output' : 'as sent' };
  const receipt =
    field === undefined
      ? wholeReceipt(parameter, source, all, read)
      : fieldReceipt(parameter, source, field, all, read.handler);
  return { ...parameter, inputs, ...receipt };
}

/** Path parameters without rules stay on the request, but `whitelist` would have kept them out of a DTO. */
export function isWhitelistedPath({ source, field, type, through }: ReadParameter): boolean {
  return (
    source === 'params' &&
    field === undefined &&
    isAnyDto(type) &&
    through.some(({ whitelists }) => whitelists)
  );
}

/** Whether the source holds something that a parameter must not get. */
function needsPicking(portion: Portion, read: ReadHandler): boolean {
  const { inputs, receives, index, source, field } = portion;
  if (receives === 'as sent' || inputs.length === 0) return false;
  if (isWhitelistedPath(portion)) return true;
  // After a failure the source still holds what was typed.
  if (read.inputs.some(({ declaration }) => declaration.options.onFail === 'continue')) return true;
  if (receives !== 'output' || (source !== 'body' && source !== 'query') || isResolver(read.handler))
    return false;
  const all = inputs.map((at) => read.inputs[at]);
  const [{ kept }] = all;
  if (field === undefined)
    return kept !== undefined || (all.length > 1 && all.some(({ typed }) => typed?.index === index));
  const isKept = kept === 'all' || kept?.includes(field) === true;
  return isKept && !all.some(({ declaration: { fixed } }) => fixed && namesField(fixed, field, source));
}

/** Whether a declaration takes the place of the pipes for every request, by running the parameter's own class. */
function isRunInPlace(portion: Portion, { inputs, handler, canIntercept }: ReadHandler): boolean {
  return portion.inputs.some((at) => {
    const { declaration, typed } = inputs[at];
    if (declaration.rules === portion.type && typed?.index === portion.index) return true;
    // With no interceptor nothing can be decided for each request, so the boot's preview of rules() must do.
    return (
      (declaration.fixed !== undefined || !canIntercept) &&
      runsClassOf(inputs[at], portion, handler) !== undefined
    );
  });
}

/** Whether some pipe must be told the parameter's type, to do what it would have done without the declaration. */
function needsType(portion: Portion, read: ReadHandler): boolean {
  const { receives, type } = portion;
  if (receives === 'as sent') return true;
  if (takesOutput(portion) || isRunInPlace(portion, read)) return false;
  if (hasChecks(type)) return true;
  return read.canIntercept && (receives === 'output if named' || meets(portion, read.handler, 'other'));
}

/** Whether some pipe would treat the parameter otherwise if it came from a reader, as a custom parameter. */
function needsSource(portion: Portion, handler: Handler): boolean {
  const expectsType = portion.through.some(({ kind, checks }) => kind === 'ValidationPipe' && checks);
  return expectsType || portion.schema !== undefined || meets(portion, handler, 'other');
}

export function planParameter(portion: Portion, read: ReadHandler): ParameterPlan {
  const { source, type, receives } = portion;
  const { handler, canIntercept } = read;
  const hides = type !== undefined && type !== Object && !needsType(portion, read);
  // GraphQL builds its schema from the types, so there they stay, and pipes are told to skip.
  const showsType = !hides || (isResolver(handler) && source !== undefined);
  const showsClass = showsType && type !== undefined && type !== Object;
  const picker = canIntercept && (showsClass || needsSource(portion, handler)) ? 'pipe' : 'reader';
  // Without an interceptor they cannot be told, but they do skip a custom parameter.
  const pickedBy = needsPicking(portion, read) || (hides && showsType && !canIntercept) ? picker : undefined;
  // Another pipe may hold a ValidationPipe inside.
  const meetsChecks =
    meets(portion, handler, 'ValidationPipe', 'RulesPipe') ||
    (meets(portion, handler, 'other') && !BUILT_IN.includes(type));
  const maySkip =
    canIntercept && receives !== 'as sent' && meetsChecks && (showsClass || pickedBy === 'pipe');
  // A hybrid app's global pipes may not reach a message. And beside a declaration, nothing raw may pass for a DTO.
  const mayMissPipes = takesMessages(handler) || (receives !== 'output' && read.inputs.length > 0);
  const hasLastCheck =
    canIntercept &&
    mayMissPipes &&
    source !== undefined &&
    source !== 'headers' &&
    hasRules(type) &&
    !isRunInPlace(portion, read);
  return Object.freeze({ ...portion, showsType, maySkip, pickedBy, hasLastCheck });
}
