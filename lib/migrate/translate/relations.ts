import ts from 'typescript';
import { constantOf, keyOf } from '../read/constants.js';
import {
  isClassValidator,
  isRules,
  mayValidate,
  transformerUse,
  typeArgumentOf,
  usesOn,
  type DecoratorUse,
} from '../read/decorators.js';
import { declarationOf, findAll, importOf, nameOf, unwrap } from '../read/symbols.js';

// What a property's class has to do with other classes: those it extends, and those it holds.

type ClassNode = ts.ClassLikeDeclaration;

/** A base class's declaration of a property. `isWaived` if `PartialType` stands between. */
export interface Inherited {
  readonly member: ts.ClassElement;
  readonly isWaived: boolean;
}

/** The methods that a class with `@Rules()` has called on each request. */
const HOOKS = ['authorize', 'prepare', 'after', 'rules', 'messages', 'attributes'];

function baseOf(owner: ClassNode): ts.Expression | undefined {
  return owner.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]
    .expression;
}

/** A class, and every class that its `extends` clause names, at any depth. */
export function lineageOf(checker: ts.TypeChecker, owner: ClassNode): ClassNode[] {
  const found = new Set([owner]);
  for (const each of found) {
    const base = baseOf(each);
    for (const name of base ? findAll(base, ts.isIdentifier) : []) {
      const target = declarationOf(checker, name);
      if (target && ts.isClassLike(target)) found.add(target);
    }
  }
  return [...found];
}

/** The classes that an `extends` clause draws a property from, or `undefined` if they cannot all be seen. */
function sourcesOf(
  checker: ts.TypeChecker,
  expression: ts.Expression,
  name: string,
  seen: readonly ts.Node[],
): Inherited[] | undefined {
  const node = unwrap(expression);
  if (seen.includes(node)) return undefined;
  const within = (parts: readonly ts.Expression[]): Inherited[] | undefined => {
    const found = parts.map((part) => sourcesOf(checker, part, name, [...seen, node]));
    return found.includes(undefined) ? undefined : (found as Inherited[][]).flat();
  };
  if (ts.isCallExpression(node)) {
    const imported = importOf(checker, node.expression);
    const helper = imported?.from.startsWith('@nestjs/') ? imported.name : undefined;
    const first = node.arguments.slice(0, 1);
    if (helper === 'PartialType') return within(first)?.map(({ member }) => ({ member, isWaived: true }));
    if (helper === 'IntersectionType') return within(node.arguments);
    if (helper === 'PickType' || helper === 'OmitType') {
      const keys = node.arguments[1] && constantOf(checker, node.arguments[1]);
      return Array.isArray(keys) && keys.includes(name) === (helper === 'OmitType') ? [] : within(first);
    }
  }
  const target = ts.isCallExpression(node) ? undefined : declarationOf(checker, node);
  if (target && ts.isClassLike(target)) {
    const base = baseOf(target);
    const own = target.members.filter((member) => keyOf(checker, member) === name);
    return within(base ? [base] : [])?.concat(own.map((member) => ({ member, isWaived: false })));
  }
  // A mixin. Its type says whether it has the property, though not with what decorators.
  const [signature] = checker.getTypeAtLocation(node).getConstructSignatures();
  const instance = signature?.getReturnType();
  return !instance || instance.flags & ts.TypeFlags.Any || instance.getProperty(name) ? undefined : [];
}

export function inheritedBy(
  checker: ts.TypeChecker,
  owner: ClassNode,
  name: string,
): Inherited[] | undefined {
  const base = baseOf(owner);
  return base ? sourcesOf(checker, base, name, []) : [];
}

/** The properties that an `IntersectionType` takes from more than one class, with their declarations. */
export function intersectedIn(
  checker: ts.TypeChecker,
  source: ts.SourceFile,
  names: Iterable<string>,
): ts.ClassElement[] {
  const calls = findAll(source, ts.isCallExpression).filter(
    ({ expression }) =>
      ts.isIdentifier(expression) && importOf(checker, expression)?.name === 'IntersectionType',
  );
  return calls.flatMap((node) =>
    [...names].flatMap((name) => {
      const sides = node.arguments.map((side) => sourcesOf(checker, side, name, []) ?? []);
      return sides.filter((side) => side.length > 0).length > 1
        ? sides.flat().map(({ member }) => member)
        : [];
    }),
  );
}

/** class-validator inherits each sort of decorator by itself, unless the subclass has one of that sort. */
function sortOf({ name }: DecoratorUse): string {
  if (name === 'IsOptional' || name === 'ValidateIf') return 'a condition';
  return ['ValidateNested', 'IsDefined', 'Allow'].includes(name) ? `@${name}()` : 'checks';
}

/** What class-validator would still take from a base class, where `@Rules()` replaces the base's rules whole. */
export function stillInherited(
  checker: ts.TypeChecker,
  uses: readonly DecoratorUse[],
  { member, isWaived }: Inherited,
): string | undefined {
  const own = uses.filter(isClassValidator).map(sortOf);
  const sorts = usesOn(checker, member).filter(isClassValidator).map(sortOf);
  return [...sorts, ...(isWaived && sorts.length > 0 ? ['a condition'] : [])].find(
    (sort) => !own.includes(sort),
  );
}

/** The class that a property holds without `@ValidateNested()` and `@Type`, so that class-validator never looks inside. */
export function uncheckedClassOf(
  checker: ts.TypeChecker,
  node: ts.PropertyDeclaration,
  uses: readonly DecoratorUse[],
): ClassNode | undefined {
  const isNested = uses.some((use) => isClassValidator(use) && use.name === 'ValidateNested');
  if (isNested && transformerUse(uses, 'Type')) return undefined;
  const type = typeArgumentOf(uses);
  const target = type
    ? declarationOf(checker, type)
    : checker.getTypeAtLocation(node).getNonNullableType().symbol?.valueDeclaration;
  if (!target || !ts.isClassLike(target) || target.getSourceFile().isDeclarationFile) return undefined;
  const isCheck = (use: DecoratorUse): boolean => isRules(use) || mayValidate(checker, use);
  const members = lineageOf(checker, target).flatMap((each) => [...each.members]);
  return members.some((member) => usesOn(checker, member).some(isCheck)) ? target : undefined;
}

/** Why no property of a class may get `@Rules()`, if there is a reason. */
export function obstacleIn(checker: ts.TypeChecker, owner: ClassNode): string | undefined {
  const label = owner.name?.text ?? 'its class';
  const hook = owner.members
    .filter(ts.isMethodDeclaration)
    .map(nameOf)
    .find((name) => HOOKS.includes(name ?? ''));
  if (hook) return `@Rules() would make a hook of the method ${label}.${hook}()`;
  if (transformerUse(usesOn(checker, owner), 'Exclude')) return `${label} has @Exclude()`;
  const options = owner.members
    .flatMap((member) => usesOn(checker, member).filter(isClassValidator))
    .flatMap(({ args }) => args.filter(ts.isObjectLiteralExpression));
  if (options.some(({ properties }) => properties.some((option) => nameOf(option) === 'groups')))
    return `${label} is validated by groups, and @Rules() would run for every group`;
  const constructor = owner.members.find(ts.isConstructorDeclaration);
  const needed =
    constructor?.parameters.filter(
      (each) => !each.questionToken && !each.initializer && !each.dotDotDotToken,
    ) ?? [];
  const reads = constructor
    ? findAll(constructor, ts.isPropertyAccessExpression).filter((each) => !each.questionDotToken)
    : [];
  const isNeeded = needed.some(
    ({ name }) =>
      !ts.isIdentifier(name) || reads.some(({ expression }) => expression.getText() === name.text),
  );
  return isNeeded ? `${label} cannot be made without arguments` : undefined;
}
