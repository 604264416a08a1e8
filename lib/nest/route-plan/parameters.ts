import { hasRules, isAnyDto, nestsAt } from '../../interop/class-validator/index.js';
import { namesField, type KeptFields } from '../../request/check.js';
import { sourcesIn } from '../../request/input/input.js';
import type { Source } from '../../request/options.js';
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
function ownFields(
  { type, schema, piped, through }: ReadParameter,
  read: ReadHandler,
): readonly string[] | undefined {
  if (isStandardSchema(schema)) return standardFields(schema);
  const checked = through.find(({ checks }) => isAnyDto(checks))?.checks ?? type;
  return (
    piped[0]?.fixed?.fields ?? (isAnyDto(checked) ? read.rulebook.checkerFor(checked).fields : undefined)
  );
}

/** What a parameter receives, and which fields of its source must stay as they were sent for that. */
export interface Portion extends Pick<ParameterPlan, 'inputs' | 'receives' | 'through'> {
  readonly keeps?: KeptFields;
}

export function portionOf(parameter: ReadParameter, through: readonly PipeUse[], read: ReadHandler): Portion {
  const { source, field, type, pipes, schema } = parameter;
  const { handler } = read;
  const inputs = read.inputs.flatMap((input, index) =>
    source && sourcesIn(input.place).includes(source) && !onlyAuthorizes(input) ? index : [],
  );
  const portion = (receives: Portion['receives'], keeps?: KeptFields): Portion => ({
    inputs,
    through,
    receives,
    keeps,
  });
  if (!source || inputs.length === 0) return portion(takesOutput(parameter) ? 'output' : 'as sent');

  const all = inputs.map((index) => read.inputs[index]);
  const hasOwnPipe = pipes.length > 0 || schema !== undefined;
  // A DTO looks after a parameter only where some pipe may check it. One under a key we can check ourselves.
  const isPiped = takesMessages(handler) || through.some(({ kind }) => kind !== 'plain');
  const isChecked = hasOwnPipe || (isAnyDto(type) && isPiped) || (field !== undefined && hasRules(type));
  if (field === undefined) {
    if (!isChecked || all.some((input) => runsClassOf(input, parameter, handler))) return portion('output');
    const own = ownFields(parameter, read);
    const isApart = ({ under, preview: { checker, varies } }: InputPlan): boolean =>
      under === undefined &&
      checker !== undefined &&
      !varies &&
      !isResolver(handler) &&
      (own ?? ['']).every((name) => !namesField(checker, name, source)) &&
      (own !== undefined || checker.fields?.length === 0);
    return all.every(isApart) ? portion('as sent', hasOwnPipe ? 'all' : own) : portion('output');
  }

  // The output of a body or a query holds only the fields that have rules. Elsewhere the others stay.
  const strips = ({ under, declaration }: InputPlan): boolean =>
    under === undefined && declaration.rulebook.options.unknown !== 'keep';
  const isStripped = (source === 'body' || source === 'query') && !isResolver(handler) && all.some(strips);
  const named = all.map((input) => names(input, source, field, handler));
  if (named.includes(true) || (isStripped && !isChecked)) return portion('output');
  return portion(named.includes(undefined) ? 'output if named' : 'as sent', [field]);
}

/** Whether the source holds something that a parameter must not get. */
function needsPicking(parameter: Parameter, { inputs, receives }: Portion, read: ReadHandler): boolean {
  if (receives === 'as sent' || inputs.length === 0) return false;
  // After a failure the source still holds what was typed.
  if (read.inputs.some(({ declaration }) => declaration.options.onFail === 'continue')) return true;
  const { source, field } = parameter;
  if (receives !== 'output' || source === 'params' || source === 'headers' || isResolver(read.handler))
    return false;
  const all = inputs.map((index) => read.inputs[index]);
  const [{ kept }] = all;
  if (field === undefined)
    return (
      kept !== undefined || (all.length > 1 && all.some(({ typed }) => typed?.index === parameter.index))
    );
  const isKept = kept === 'all' || kept?.includes(field) === true;
  return (
    isKept && !all.some(({ declaration: { fixed } }) => fixed && source && namesField(fixed, field, source))
  );
}

export function planParameter(parameter: ReadParameter, portion: Portion, read: ReadHandler): ParameterPlan {
  const { id, index, source, takes, field, type, pipes, schema } = parameter;
  const { inputs, receives, through } = portion;
  const { handler, canIntercept } = read;
  const all = inputs.map((at) => read.inputs[at]);
  // Nest reads a message's parameters before its global pipes are known, so there any pipe may come.
  const has = (...kinds: PipeUse['kind'][]): boolean =>
    takesMessages(handler) || through.some(({ kind }) => kinds.includes(kind));

  const isTyped = type !== undefined && type !== Object;
  const isRun = all.some(
    (input) =>
      (input.declaration.rules === type && input.typed?.index === index) ||
      (runsClassOf(input, parameter, handler) && (input.declaration.fixed !== undefined || !canIntercept)),
  );
  const needsType =
    receives === 'as sent' ||
    (isTyped &&
      !isRun &&
      !takesOutput(parameter) &&
      (hasChecks(type) || (canIntercept && (receives === 'output if named' || has('other')))));
  const readsSource =
    schema !== undefined ||
    has('other') ||
    through.some(({ kind, checks }) => kind === 'ValidationPipe' && checks);
  // GraphQL builds its schema from the types, so they stay. Without an interceptor, only a reader makes pipes skip.
  const showsType = needsType || !isTyped || (isResolver(handler) && !takesOutput(parameter));
  const isHiddenByReader = !canIntercept && !needsType && isTyped && source !== undefined;
  const picker = canIntercept && (readsSource || (showsType && isTyped)) ? 'pipe' : 'reader';
  const pickedBy = isHiddenByReader || needsPicking(parameter, portion, read) ? picker : undefined;

  // Another pipe may hold a ValidationPipe of its own, which leaves built-in types alone or converts them.
  const meetsChecks = has('ValidationPipe', 'RulesPipe') || (has('other') && !BUILT_IN.includes(type));
  const maySkip =
    canIntercept && receives !== 'as sent' && ((showsType && isTyped) || pickedBy === 'pipe') && meetsChecks;
  // A hybrid app's global pipes may not reach a message. Beside a declaration, nothing raw may pass for a DTO.
  const mayMissPipes = takesMessages(handler) || (receives !== 'output' && read.inputs.length > 0);
  const isPipeable = source !== undefined && source !== 'headers';
  const hasLastCheck = canIntercept && mayMissPipes && isPipeable && !isRun && hasRules(type);
  return {
    id,
    index,
    source,
    takes,
    field,
    type,
    pipes,
    schema,
    inputs,
    receives,
    through,
    showsType,
    maySkip,
    pickedBy,
    hasLastCheck,
  };
}
