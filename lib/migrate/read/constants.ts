import ts from 'typescript';
import { declarationOf, nameOf, unwrap } from './symbols.js';

/** The value of an expression that only running the app would tell. */
export const UNKNOWN = Symbol('unknown');

/** Stops at constants that name each other. */
const DEEPEST = 20;

function known(values: unknown[]): unknown[] | undefined {
  return values.includes(UNKNOWN) ? undefined : values;
}

function fromEntries(entries: (readonly [string | undefined, unknown])[]): unknown {
  const isKnown = entries.every(([key, value]) => key !== undefined && value !== UNKNOWN);
  return isKnown ? Object.fromEntries(entries) : UNKNOWN;
}

/** The name of a class's member, which may be written as a constant or an enum's member. */
export function keyOf(checker: ts.TypeChecker, member: ts.ClassElement): string | undefined {
  if (!member.name || !ts.isComputedPropertyName(member.name)) return nameOf(member);
  const key = constantOf(checker, member.name.expression);
  return typeof key === 'string' ? key : undefined;
}

/** Works out literals, constants and enums, and runs none of the app's code. An enum is its members by name. */
export function constantOf(checker: ts.TypeChecker, expression: ts.Expression, depth = 0): unknown {
  const node = unwrap(expression);
  const valueOf = (inner: ts.Expression): unknown => constantOf(checker, inner, depth + 1);
  if (depth > DEEPEST) return UNKNOWN;
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
  if (node.kind === ts.SyntaxKind.FalseKeyword) return false;
  if (node.kind === ts.SyntaxKind.NullKeyword) return null;
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) {
    const value = valueOf(node.operand);
    return typeof value === 'number' ? -value : UNKNOWN;
  }
  if (ts.isArrayLiteralExpression(node)) {
    const items = node.elements.flatMap((item) =>
      ts.isSpreadElement(item) ? valueOf(item.expression) : [valueOf(item)],
    );
    return known(items) ?? UNKNOWN;
  }
  if (ts.isObjectLiteralExpression(node)) {
    return fromEntries(
      node.properties.map((each) => [
        nameOf(each),
        ts.isPropertyAssignment(each) ? valueOf(each.initializer) : UNKNOWN,
      ]),
    );
  }
  if (
    ts.isCallExpression(node) &&
    node.expression.getText() === 'Object.values' &&
    node.arguments.length === 1
  ) {
    const source = valueOf(node.arguments[0]);
    const values = typeof source === 'object' && source !== null ? Object.values(source) : [UNKNOWN];
    // At run time a numeric enum holds its names too.
    return values.every((value) => typeof value === 'string') ? values : UNKNOWN;
  }
  if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node)) return UNKNOWN;
  if (node.getText() === 'undefined') return undefined;

  const declaration = declarationOf(checker, node);
  if (declaration === undefined) return UNKNOWN;
  if (ts.isEnumMember(declaration)) return checker.getConstantValue(declaration) ?? UNKNOWN;
  if (ts.isEnumDeclaration(declaration)) {
    return fromEntries(
      declaration.members.map((each) => [nameOf(each), checker.getConstantValue(each) ?? UNKNOWN]),
    );
  }
  const isConstant =
    (ts.isVariableDeclaration(declaration) && ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) ||
    (ts.isPropertyDeclaration(declaration) &&
      ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly) ||
    ts.isPropertyAssignment(declaration);
  const { initializer } = declaration as { initializer?: ts.Expression };
  return isConstant && initializer ? valueOf(initializer) : UNKNOWN;
}
