import ts from 'typescript';

/** An export of a module, by the names in the import. The module need not be installed. */
export interface Imported {
  readonly from: string;
  readonly name: string;
}

/** The nodes of one kind at or below a node, in the order written. */
export function findAll<Found extends ts.Node>(root: ts.Node, is: (node: ts.Node) => node is Found): Found[] {
  const found: Found[] = [];
  const visit = (node: ts.Node): void => {
    if (is(node)) found.push(node);
    ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

/** An expression without the wrappers that leave its value as it is. */
export function unwrap(node: ts.Expression): ts.Expression {
  const isWrapper =
    ts.isParenthesizedExpression(node) ||
    ts.isAsExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node);
  return isWrapper ? unwrap(node.expression) : node;
}

export function importOf(checker: ts.TypeChecker, node: ts.Node): Imported | undefined {
  const first = ts.isPropertyAccessExpression(node) ? node.expression : node;
  const declaration = checker.getSymbolAtLocation(first)?.declarations?.[0];
  const statement = declaration && ts.findAncestor(declaration, ts.isImportDeclaration);
  if (!declaration || !statement) return undefined;
  const from = (statement.moduleSpecifier as ts.StringLiteral).text;
  if (ts.isImportSpecifier(declaration)) {
    return first === node ? { from, name: (declaration.propertyName ?? declaration.name).text } : undefined;
  }
  return { from, name: ts.isPropertyAccessExpression(node) ? node.name.text : 'default' };
}

/** Where a name's value is declared, through any imports. */
export function declarationOf(checker: ts.TypeChecker, node: ts.Node): ts.Declaration | undefined {
  const symbol = checker.getSymbolAtLocation(node);
  if (symbol === undefined) return undefined;
  return (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol).valueDeclaration;
}

/** The name of a member or of a key, unless it is computed or private. */
export function nameOf({ name }: { readonly name?: ts.Node }): string | undefined {
  return name && (ts.isIdentifier(name) || ts.isStringLiteral(name)) ? name.text : undefined;
}
