import ts from 'typescript';
import { compile } from '../../validator/compile.js';
import { constantOf, keyOf, UNKNOWN } from '../read/constants.js';
import {
  isClassValidator,
  isRules,
  mayValidate,
  transformerUse,
  typeArgumentOf,
  type DecoratorUse,
} from '../read/decorators.js';
import { combine } from './combine.js';
import { optionsOf, stepOf, type DecoratorStep } from './decorator.js';
import { fits } from './fit.js';
import { call, Inexact, type WrittenRule, type ValueKind } from './output.js';

/** What takes the place of a property's class-validator decorators. */
export interface Translation {
  readonly replaced: readonly DecoratorUse[];
  readonly rules: readonly WrittenRule[];
  /** Whether the property's declared type can hold what the rules give. */
  readonly isTyped: boolean;
}

/** Decorators that depend on the options of each validation, which rules are not told. */
const BOUND_TO_OPTIONS: Readonly<Record<string, string>> = {
  ValidateNested: "@ValidateNested() takes each validation's options into the nested object",
  IsDefined: '@IsDefined() holds even under the option skipMissingProperties, and a rule does not',
};

const CONVERSIONS: Readonly<Record<string, ValueKind>> = {
  Number: 'number',
  Boolean: 'boolean',
  Date: 'date',
};

function hasComment(node: ts.Node): boolean {
  const source = node.getSourceFile();
  const trivia = (child: ts.Node): string => source.text.slice(child.pos, child.getStart(source));
  return node
    .getChildren()
    .some((child, index) => (index > 0 && trivia(child).trim() !== '') || hasComment(child));
}

function stepsOf(
  checker: ts.TypeChecker,
  name: string,
  uses: readonly DecoratorUse[],
  converted: ValueKind | undefined,
): DecoratorStep[] {
  const isNumber =
    converted === 'number' || uses.some((use) => use.name === 'IsInt' || use.name === 'IsNumber');
  return uses.flatMap((use) => {
    try {
      if (hasComment(use.node)) throw new Inexact('has a comment inside it');
      if (use.name !== 'IsOptional' && use.name !== 'Allow') return stepOf(checker, use, name, isNumber);
      optionsOf(checker, use.args[0]);
      return [];
    } catch (error) {
      throw error instanceof Inexact ? new Inexact(`@${use.name}() ${error.message}`) : error;
    }
  });
}

function checkCompany(
  checker: ts.TypeChecker,
  node: ts.PropertyDeclaration,
  uses: readonly DecoratorUse[],
): void {
  const bound = uses.find((use) => isClassValidator(use) && Object.hasOwn(BOUND_TO_OPTIONS, use.name));
  if (bound) throw new Inexact(BOUND_TO_OPTIONS[bound.name]);
  const custom = uses.find((use) => !isClassValidator(use) && mayValidate(checker, use));
  if (custom) throw new Inexact(`@${custom.callee.getText()}() is a custom decorator that may validate`);
  if (uses.some(isRules))
    throw new Inexact('it already has @Rules(), which runs only once class-validator is content');
  const exclude = transformerUse(uses, 'Exclude');
  if (exclude && !/toPlainOnly:\s*true/.test(exclude.node.getText()))
    throw new Inexact('@Exclude() drops its value before it is checked');
  if (/^(?:Readonly)?(?:Set|Map)</.test(node.type?.getText() ?? ''))
    throw new Inexact('it holds a Set or a Map');
}

/** Without class-validator's pipe, rules do not check an initialiser in place of a missing value. */
function checkInitialiser(value: unknown, rules: readonly WrittenRule[]): void {
  if (value === UNKNOWN || value === undefined || value === null) return;
  const plain = rules.filter((item) => typeof item === 'string');
  const isUnsure = value === '' && plain.length < rules.length;
  if (isUnsure || !compile({ value: plain }, { blank: 'value' }).validateSync({ value }).valid)
    throw new Inexact('its initialiser may fail its own checks');
}

/**
 * The message that all of the decorators have, if any. class-validator gives the message of each one that fails, so
 * for a missing value all of them, while rules stop at `present`. Only one message for all is the same both ways.
 */
function messageOf(steps: readonly DecoratorStep[]): DecoratorStep['message'] {
  if (new Set(steps.map(({ message }) => JSON.stringify(message))).size <= 1) return steps[0]?.message;
  throw new Inexact('its decorators have different messages, which rules would give for other values');
}

/** Whether a decorator stays beside `@Rules()`, where it switches the rules off as it did the other decorators. */
export function stays(use: DecoratorUse, keepsIsOptional: boolean): boolean {
  return (
    isClassValidator(use) && (use.name === 'ValidateIf' || (use.name === 'IsOptional' && keepsIsOptional))
  );
}

/** The rules that give the verdicts of a property's decorators. Throws `Inexact` if there are none. */
export function translate(
  checker: ts.TypeChecker,
  node: ts.PropertyDeclaration,
  uses: readonly DecoratorUse[],
  keepsIsOptional: boolean,
): Translation {
  checkCompany(checker, node, uses);
  const replaced = uses.filter((use) => isClassValidator(use) && !stays(use, keepsIsOptional));
  if (replaced.length === 0) throw new Inexact('it has a condition, and no check');
  const converted = transformerUse(uses, 'Transform')
    ? undefined
    : CONVERSIONS[typeArgumentOf(uses)?.getText() ?? ''];
  const steps = stepsOf(checker, keyOf(checker, node) as string, replaced, converted);
  const message = messageOf(steps);

  // Where no list can pass, `each` is about the value itself.
  const isLone = steps.some(({ each, kind }) => !each && kind !== undefined && kind !== 'array');
  const isOfItems = ({ each }: DecoratorStep): boolean => each && !isLone;
  const whole = combine(
    steps.filter((step) => !isOfItems(step)),
    converted,
  );
  const items = combine(steps.filter(isOfItems), converted);
  if (items.rules.length > 0 && whole.kind !== 'array')
    throw new Inexact('with no @IsArray(), `each` also takes a lone value, which rules say less plainly');
  if (converted === 'number' && items.kind !== 'number' && steps.some(({ name }) => name === 'ArrayUnique'))
    throw new Inexact('@ArrayUnique() refuses the NaN that @Type(() => Number) may make');

  // An initialiser does not spare a property `present`: @Expose() or a @Transform() may leave it undefined.
  const optional = uses.find((use) => isClassValidator(use) && use.name === 'IsOptional');
  const isNullable = steps.length === 0 || (optional !== undefined && !keepsIsOptional);
  const rules = [
    ...(isNullable ? ['nullable'] : optional ? [] : ['present']),
    ...whole.rules,
    ...(items.rules.length > 0 ? [call('each', items.rules)] : []),
  ];
  checkInitialiser(node.initializer && constantOf(checker, node.initializer), rules);
  return {
    replaced,
    rules: message === undefined ? rules : [call('message', rules, message)],
    isTyped: fits(checker, checker.getTypeAtLocation(node), { ...whole, items }),
  };
}
