import ts from 'typescript';
import { constantOf, UNKNOWN } from '../read/constants.js';
import type { DecoratorUse } from '../read/decorators.js';
import { declarationOf, findAll, nameOf, unwrap } from '../read/symbols.js';
import { Inexact, type SourceCode } from './output.js';
import { TABLE, type DecoratorArgument, type DecoratorMeaning } from './table.js';

/** The options that every decorator of class-validator takes last. */
export interface DecoratorOptions {
  readonly each: boolean;
  readonly message: string | SourceCode | undefined;
}

/** One decorator, translated. */
export interface DecoratorStep extends DecoratorMeaning, DecoratorOptions {
  readonly name: string;
}

/** What a message of this library would read as a placeholder. */
const PLACEHOLDER = /:[A-Za-z]|\{\w+\}/;

function isPattern(checker: ts.TypeChecker, expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (ts.isRegularExpressionLiteral(node)) return !/y\w*$/.test(node.text.slice(node.text.lastIndexOf('/')));
  if (ts.isNewExpression(node) || ts.isCallExpression(node)) {
    const flags = node.arguments?.[1] ? constantOf(checker, node.arguments[1]) : '';
    return node.expression.getText() === 'RegExp' && typeof flags === 'string' && !flags.includes('y');
  }
  const { initializer } = (declarationOf(checker, node) ?? {}) as { initializer?: ts.Expression };
  return (
    initializer !== undefined &&
    checker.getTypeAtLocation(node).symbol?.name === 'RegExp' &&
    isPattern(checker, initializer)
  );
}

function argumentOf(checker: ts.TypeChecker, node: ts.Expression): DecoratorArgument | undefined {
  if (ts.isSpreadElement(node)) throw new Inexact('has spread arguments');
  if (node.getText() === 'undefined') return undefined;
  const value = constantOf(checker, node);
  const isLiteral = value !== UNKNOWN && findAll(node, ts.isIdentifier).length === 0;
  return { code: node.getText(), value, isLiteral, isPattern: isPattern(checker, node) };
}

/** The text of a template, with a space for each number or other value that holds no token. */
function wordingOf(checker: ts.TypeChecker, node: ts.Expression): unknown {
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken) {
    const sides = [node.left, node.right].map((side) => wordingOf(checker, side));
    return sides.includes(UNKNOWN) ? UNKNOWN : sides.join('');
  }
  if (!ts.isTemplateExpression(node)) return constantOf(checker, node);
  return [node.head, ...node.templateSpans.map(({ literal }) => literal)].map(({ text }) => text).join(' ');
}

function messageOf(
  checker: ts.TypeChecker,
  node: ts.Expression,
  tokens: ReadonlyMap<string, unknown>,
): DecoratorOptions['message'] {
  const wording = wordingOf(checker, unwrap(node));
  if (typeof wording !== 'string' || wording === '')
    throw new Inexact('has a message that is not constant text');
  const text = wording.replace(/\$(?:property|value|target|constraint\d)/g, (token) => {
    const value = tokens.get(token);
    if (!ts.isStringLiteralLike(node) || !['string', 'number'].includes(typeof value))
      throw new Inexact(`has ${token} in its message`);
    return String(value);
  });
  const [placeholder] = PLACEHOLDER.exec(text) ?? [];
  if (placeholder)
    throw new Inexact(`has "${placeholder}" in its message, which may be read as a placeholder`);
  return text === wording ? { code: node.getText() } : text;
}

export function optionsOf(
  checker: ts.TypeChecker,
  expression: ts.Expression | undefined,
  tokens: ReadonlyMap<string, unknown> = new Map(),
): DecoratorOptions {
  let each = false;
  let message: DecoratorOptions['message'];
  const node = expression && unwrap(expression);
  if (node === undefined || node.getText() === 'undefined') return { each, message };
  if (!ts.isObjectLiteralExpression(node)) throw new Inexact('has options that are not written in place');
  for (const option of node.properties) {
    if (!ts.isPropertyAssignment(option)) throw new Inexact('has options that are not written in place');
    const name = nameOf(option);
    const value = constantOf(checker, option.initializer);
    if (name === 'message') message = messageOf(checker, option.initializer, tokens);
    else if (name === 'each' && typeof value === 'boolean') each = value;
    else throw new Inexact(`has the option ${option.name.getText()}`);
  }
  return { each, message };
}

export function stepOf(
  checker: ts.TypeChecker,
  { name, args }: DecoratorUse,
  property: string,
  isNumber: boolean,
): DecoratorStep {
  if (!Object.hasOwn(TABLE, name)) throw new Inexact('has no rule with the same verdicts');
  const [most, translate] = TABLE[name];
  // These two take their options in place of their last argument, if that is left out.
  const isShort =
    ['Matches', 'ArrayUnique'].includes(name) &&
    args.length === most &&
    ts.isObjectLiteralExpression(args[most - 1]);
  const arity = isShort ? most - 1 : most;
  const own = args.slice(0, arity).map((node) => argumentOf(checker, node));
  const tokens = new Map<string, unknown>(
    own.map((each, index) => [`$constraint${index + 1}`, each?.isLiteral ? each.value : UNKNOWN]),
  );
  return {
    name,
    ...translate(own, isNumber),
    ...optionsOf(checker, args[arity], tokens.set('$property', property)),
  };
}
