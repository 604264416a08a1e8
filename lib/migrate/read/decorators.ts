import ts from 'typescript';
import { declarationOf, findAll, importOf, unwrap } from './symbols.js';

/** One decorator where it is used. `from` is set if it is imported. */
export interface DecoratorUse {
  readonly node: ts.Decorator;
  readonly callee: ts.Expression;
  readonly from: string | undefined;
  readonly name: string;
  readonly args: readonly ts.Expression[];
}

/** Packages whose decorators register nothing with class-validator. */
const UNRELATED =
  /^(?:node:|@nestjs\/|@mikro-orm\/|@automapper\/|@typegoose\/|(?:class-transformer|class-validator-jsonschema|typeorm|sequelize(?:-typescript)?|mongoose|type-graphql|reflect-metadata|lodash|nestjs-rulebase)(?:\/|$))/;

export function usesOn(checker: ts.TypeChecker, owner: ts.Node): DecoratorUse[] {
  const decorators = (ts.canHaveDecorators(owner) && ts.getDecorators(owner)) || [];
  return decorators.map((node) => {
    const call = unwrap(node.expression);
    const callee = ts.isCallExpression(call) ? call.expression : call;
    const args = ts.isCallExpression(call) ? call.arguments : [];
    return { node, callee, args, from: undefined, name: callee.getText(), ...importOf(checker, callee) };
  });
}

export function isClassValidator({ from }: Pick<DecoratorUse, 'from'>): boolean {
  return from === 'class-validator';
}

export function isRules({ from, name }: DecoratorUse): boolean {
  return from === 'nestjs-rulebase' && name === 'Rules';
}

export function transformerUse(uses: readonly DecoratorUse[], name: string): DecoratorUse | undefined {
  return uses.find((use) => use.from === 'class-transformer' && use.name === name);
}

/** False for a file of an installed package whose package.json does not mention class-validator. */
function mayUseClassValidator(file: ts.SourceFile | undefined): boolean {
  const [home] = /^.*\/node_modules\/(?!@types\/)(?:@[^/]+\/)?[^/]+/.exec(file?.fileName ?? '') ?? [];
  return (home && ts.sys.readFile(`${home}/package.json`))?.includes('class-validator') ?? true;
}

/** Whether a name leads to class-validator. `ifUnreadable` is the answer for a package, whose code cannot be read. */
function reaches(checker: ts.TypeChecker, start: ts.Node, ifUnreadable: boolean): boolean {
  const seen = new Set<ts.Node>();
  const follow = (name: ts.Node): boolean => {
    const imported = importOf(checker, name);
    if (imported && UNRELATED.test(imported.from)) return false;
    if (imported && isClassValidator(imported)) return true;
    const declaration = declarationOf(checker, name);
    const home = declaration?.getSourceFile();
    if (home?.fileName.includes('/node_modules/class-validator/')) return true;
    // A name that is neither imported nor declared is a type or a global.
    if (!declaration || home?.isDeclarationFile)
      return imported !== undefined && ifUnreadable && mayUseClassValidator(home);
    if (seen.has(declaration)) return false;
    seen.add(declaration);
    const names = findAll(declaration, ts.isIdentifier);
    return names.some((inner) => !ts.findAncestor(inner, ts.isTypeReferenceNode) && follow(inner));
  };
  return follow(start);
}

/** Whether a decorator is class-validator's, or one of the app's or a package's that may be built on it. */
export function mayValidate(checker: ts.TypeChecker, { callee }: DecoratorUse): boolean {
  return reaches(checker, callee, true);
}

/** Whether a class surely has checks of its own, of either kind. */
export function isValidated(checker: ts.TypeChecker, { members }: ts.ClassLikeDeclaration): boolean {
  const uses = members.flatMap((member) => usesOn(checker, member));
  return uses.some((use) => isRules(use) || reaches(checker, use.callee, false));
}

/** The `X` of `@Type(() => X)`. */
export function typeArgumentOf(uses: readonly DecoratorUse[]): ts.Expression | undefined {
  const [thunk] = transformerUse(uses, 'Type')?.args ?? [];
  const isPlain = thunk && ts.isArrowFunction(thunk) && !ts.isBlock(thunk.body);
  return isPlain ? unwrap(thunk.body as ts.Expression) : undefined;
}
