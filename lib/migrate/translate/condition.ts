import ts from 'typescript';
import { findAll, unwrap } from '../read/symbols.js';
import { Inexact, type Code } from './output.js';

const EQUALITY = /^(?:[!=]==?|&&|\|\|)$/;

/** Whether the value is only tested or compared, which compiles though its type is `unknown`. */
function isOnlyCompared({ parent }: ts.Node): boolean {
  if (ts.isBinaryExpression(parent)) return EQUALITY.test(parent.operatorToken.getText());
  if (ts.isPrefixUnaryExpression(parent)) return parent.operator === ts.SyntaxKind.ExclamationToken;
  return ts.isArrowFunction(parent) || ts.isTypeOfExpression(parent);
}

/** A rule's condition reads the input, where the class's getters, methods and initialisers are not. */
function checkReads(
  checker: ts.TypeChecker,
  owner: ts.ClassLikeDeclaration,
  reads: readonly ts.Node[],
): void {
  const members = checker.getTypeAtLocation(owner.name ?? owner);
  for (const { parent } of reads) {
    if (!ts.isPropertyAccessExpression(parent))
      throw new Inexact('has a condition that takes the whole object');
    const member = members.getProperty(parent.name.text)?.valueDeclaration;
    if (member && (!ts.isPropertyDeclaration(member) || member.initializer))
      throw new Inexact(`has a condition on ${parent.name.text}, which the class itself may set`);
  }
}

/** The condition of a `@ValidateIf()`. class-validator types its parameters `any`, which is written out where the body needs it. */
export function conditionOf(
  checker: ts.TypeChecker,
  owner: ts.ClassLikeDeclaration,
  expression: ts.Expression | undefined,
): Code {
  const node = expression && unwrap(expression);
  if (!node || !ts.isArrowFunction(node) || ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Async)
    throw new Inexact('has a condition that is not a plain arrow function');
  let needsAny = false;
  node.parameters.forEach(({ name, type }, index) => {
    if (!ts.isIdentifier(name)) throw new Inexact('has a condition that takes its parameters apart');
    const symbol = checker.getSymbolAtLocation(name);
    const reads = findAll(node.body, ts.isIdentifier).filter(
      (each) =>
        (checker.getShorthandAssignmentValueSymbol(each.parent) ?? checker.getSymbolAtLocation(each)) ===
        symbol,
    );
    if (index === 0) checkReads(checker, owner, reads);
    needsAny ||= !type && !reads.every((read) => isOnlyCompared(index === 0 ? read.parent : read));
  });
  if (!needsAny) return { code: node.getText() };
  const parameters = node.parameters.map((each) => (each.type ? each.getText() : `${each.getText()}: any`));
  return { code: `(${parameters.join(', ')}) => ${node.body.getText()}` };
}
