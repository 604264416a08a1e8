import ts from 'typescript';
import { compile } from '../../validator/compile.js';
import { constantOf, UNKNOWN } from '../read/constants.js';
import {
  isClassValidator,
  isRules,
  isValidated,
  mayValidate,
  transformerUse,
  typeArgumentOf,
  type Use,
} from '../read/decorators.js';
import type { Project } from '../read/project.js';
import { declarationOf, nameOf } from '../read/symbols.js';
import { absenceOf, combine } from './combine.js';
import { conditionOf } from './condition.js';
import { optionsOf, stepOf, type Step } from './decorator.js';
import { fits } from './fit.js';
import { call, Inexact, type Code, type Item, type Kind } from './output.js';
import { lineageOf } from './relations.js';

/** What takes the place of a property's class-validator decorators. */
export interface Translation {
  readonly replaced: readonly Use[];
  readonly rules: readonly Item[];
  /** Whether the property's declared type can hold what the rules give. */
  readonly isTyped: boolean;
}

/** A property's decorators, by what they do. */
interface Parts {
  readonly steps: Step[];
  isOptional: boolean;
  condition?: Code;
  nested?: Item;
}

const CONVERSIONS: Readonly<Record<string, Kind>> = { Number: 'number', Boolean: 'boolean', Date: 'date' };

function hasComment(node: ts.Node): boolean {
  const source = node.getSourceFile();
  const trivia = (child: ts.Node): string => source.text.slice(child.pos, child.getStart(source));
  return node
    .getChildren()
    .some((child, index) => (index > 0 && trivia(child).trim() !== '') || hasComment(child));
}

function nestedRule({ checker }: Project, uses: readonly Use[], { args }: Use): Item {
  if (optionsOf(checker, args[0]).message !== undefined) throw new Inexact('has a message');
  const type = typeArgumentOf(uses);
  const target = type && declarationOf(checker, type);
  if (!type || !target || !ts.isClassDeclaration(target) || transformerUse(uses, 'Type')?.args.length !== 1)
    throw new Inexact('has no plain @Type(() => X) that names a class');
  if (transformerUse(uses, 'Transform')) throw new Inexact('checks whatever @Transform() returns');
  if (!lineageOf(checker, target).some((each) => isValidated(checker, each)))
    throw new Inexact(`names ${type.getText()}, which has no checks to be seen`);
  return call('validateNested', { code: `() => ${type.getText()}` });
}

function partsOf(
  project: Project,
  node: ts.PropertyDeclaration,
  uses: readonly Use[],
  converted: Kind | undefined,
): Parts {
  const { checker } = project;
  const parts: Parts = { steps: [], isOptional: false };
  const own = uses.filter(isClassValidator);
  const isNumber = converted === 'number' || own.some(({ name }) => name === 'IsInt' || name === 'IsNumber');
  for (const use of own) {
    try {
      if (hasComment(use.node)) throw new Inexact('has a comment inside it');
      if (use.name === 'IsOptional' || use.name === 'Allow') {
        optionsOf(checker, use.args[0]);
        parts.isOptional ||= use.name === 'IsOptional';
      } else if (use.name === 'ValidateIf') {
        if (parts.condition) throw new Inexact('is there twice');
        optionsOf(checker, use.args[1]);
        parts.condition = conditionOf(checker, node.parent, use.args[0]);
      } else if (use.name === 'ValidateNested') parts.nested = nestedRule(project, uses, use);
      else parts.steps.push(stepOf(checker, use, nameOf(node) as string, isNumber));
    } catch (error) {
      throw error instanceof Inexact ? new Inexact(`@${use.name}() ${error.message}`) : error;
    }
  }
  if (parts.condition && parts.nested) throw new Inexact('it has both @ValidateIf() and @ValidateNested()');
  return parts;
}

function checkCompany(
  { checker, sources }: Project,
  node: ts.PropertyDeclaration,
  uses: readonly Use[],
): void {
  const custom = uses.find((use) => !isClassValidator(use) && mayValidate(checker, use));
  if (custom) throw new Inexact(`@${custom.callee.getText()}() is a custom decorator that may validate`);
  if (uses.some(isRules))
    throw new Inexact('it already has @Rules(), which runs only once class-validator is content');
  const exclude = transformerUse(uses, 'Exclude');
  if (exclude && !/toPlainOnly:\s*true/.test(exclude.node.getText()))
    throw new Inexact('@Exclude() drops its value before it is checked');
  if (/^(?:Readonly)?(?:Set|Map)</.test(node.type?.getText() ?? ''))
    throw new Inexact('it holds a Set or a Map');
  const isDefined = uses.some((use) => isClassValidator(use) && use.name === 'IsDefined');
  if (
    isDefined &&
    sources.some(({ text }) => /skip(?:Missing|Null|Undefined)Properties['"]?\s*:(?!\s*false)/.test(text))
  )
    throw new Inexact(
      '@IsDefined() holds even under the option skipMissingProperties, which the app may use',
    );
}

function plainRules(rules: readonly Item[]): string[] {
  return rules.flatMap((item) => {
    if (typeof item === 'string') return item;
    return 'builder' in item && item.builder === 'message' ? plainRules(item.args[0] as Item[]) : [];
  });
}

/** class-validator checks an initialiser in place of a missing value, and rules do not. */
function checkInitialiser(value: unknown, rules: readonly Item[]): void {
  if (value === UNKNOWN || value === undefined || value === null) return;
  const plain = plainRules(rules);
  const isUnsure = value === '' && plain.length < rules.length;
  if (isUnsure || !compile({ value: plain }, { blank: 'value' }).validateSync({ value }).valid)
    throw new Inexact('its initialiser may fail its own checks');
}

/** The rules that give the verdicts of a property's decorators. Throws `Inexact` if there are none. */
export function translate(project: Project, node: ts.PropertyDeclaration, uses: readonly Use[]): Translation {
  const { checker } = project;
  checkCompany(project, node, uses);
  const converted = transformerUse(uses, 'Transform')
    ? undefined
    : CONVERSIONS[typeArgumentOf(uses)?.getText() ?? ''];
  const { steps, isOptional, condition, nested } = partsOf(project, node, uses, converted);
  const initial = node.initializer && constantOf(checker, node.initializer);
  const isRequired = steps.length > 0 && !isOptional && (initial === undefined || initial === null);

  // Where no list can pass, `each` is about the value itself.
  const isLone = steps.some(({ each, kind }) => !each && kind !== undefined && kind !== 'array');
  const isOfItems = ({ each }: Step): boolean => each && !isLone;
  const whole = combine(
    steps.filter((step) => !isOfItems(step)),
    converted,
    isRequired ? absenceOf(steps) : undefined,
  );
  const items = combine(steps.filter(isOfItems), converted);
  if (nested && whole.kind !== undefined && whole.kind !== 'array' && whole.kind !== 'object')
    throw new Inexact(`its decorators ask for both ${whole.kind} and object, so no value passes`);
  if (nested && items.rules.length > 0 && items.kind !== 'object' && items.kind !== undefined)
    throw new Inexact(`its decorators ask for items that are both ${items.kind} and object`);
  if (converted === 'number' && items.kind !== 'number' && steps.some(({ name }) => name === 'ArrayUnique'))
    throw new Inexact('@ArrayUnique() refuses the NaN that @Type(() => Number) may make');
  const rules = [
    ...(isOptional || (steps.length === 0 && !nested) ? ['nullable'] : []),
    ...whole.rules,
    ...(items.rules.length > 0 ? [call(whole.kind === 'array' ? 'each' : 'oneOrEach', items.rules)] : []),
    ...(nested ? [nested] : []),
  ];
  checkInitialiser(initial, rules);
  return {
    replaced: uses.filter(isClassValidator),
    rules: condition && steps.length > 0 ? [call('validateIf', condition, rules)] : rules,
    isTyped: fits(checker, checker.getTypeAtLocation(node), { ...whole, items }),
  };
}
