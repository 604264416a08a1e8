import { nameOf } from '../metadata/handlers.js';
import type { InputPlan, ParameterPlan, RoutePlan } from './plan.js';

function label(value: unknown): string {
  return (typeof value === 'function' ? value : Object(value).constructor)?.name || 'a class';
}

function printInput({
  declaration,
  place,
  under,
}: Pick<InputPlan, 'declaration' | 'place' | 'under'>): string {
  const { rules, fixed } = declaration;
  const by =
    typeof rules === 'function' || !fixed
      ? label(rules)
      : `rules for ${fixed.fields?.join(', ') || 'the whole'}`;
  return `${under === undefined ? place : `${place}.${under}`} by ${by}`;
}

const RECEIVES = {
  'as sent': 'what was sent',
  output: 'the output',
  'output if named': 'the output if the rules name it, or else what was sent',
};

function printParameter(parameter: ParameterPlan): string {
  const { index, source, takes, field, type, receives, through, showsType, maySkip, hasLastCheck } =
    parameter;
  const notes = [
    through.length > 0 &&
      `through ${through.map(({ pipe, level }) => `the ${level}'s ${label(pipe)}`).join(', ')}`,
    through.length > 0 && !showsType && 'which are not told its type',
    maySkip && 'skipped by ValidationPipe where the rules leave it nothing to check',
    hasLastCheck && `checked as ${label(type)} if no pipe has done so`,
  ];
  const from = [source ?? takes ?? 'other', field].filter(Boolean).join('.');
  return [`parameter ${index} (${from}) gets ${RECEIVES[receives]}`, ...notes.filter(Boolean)].join(', ');
}

export function printPlan({ handler, inputs, authorizations, parameters, response }: RoutePlan): string {
  const lines = [
    ...inputs.map((each) => `checks ${printInput(each)}`),
    ...authorizations.map((each) => `authorizes ${printInput(each)}`),
    ...parameters.toSorted((a, b) => a.index - b.index).map(printParameter),
    ...(response?.responses ?? []).map(({ status }) => `strips its ${status} response`),
  ];
  return [nameOf(handler), ...lines].join('\n  ');
}
