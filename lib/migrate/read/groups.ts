import ts from 'typescript';
import type { Project } from './project.js';
import { findAll, nameOf } from './symbols.js';

// With the option `groups`, class-validator skips every decorator that is in no group. @Rules() would still run.

/** Whether an object holds options for a validation, as far as the names around it tell. */
function isValidatorOptions(options: ts.ObjectLiteralExpression): boolean {
  if (ts.isPropertyAssignment(options.parent)) return nameOf(options.parent) === 'classValidator';
  const user = ts.findAncestor(
    options,
    (node) => ts.isCallLikeExpression(node) || ts.isVariableDeclaration(node),
  );
  const before = user?.getText().slice(0, options.getStart() - user.getStart()) ?? '';
  const isDecoratorsOwn = user && ts.isDecorator(user.parent) && ts.isPropertyDeclaration(user.parent.parent);
  return !isDecoratorsOwn && /validat|^super\(/i.test(before);
}

/** The values whose classes these options are for, or `undefined` if they may be for any. */
function subjectsOf(options: ts.Node): readonly ts.Node[] | undefined {
  const decorated = ts.findAncestor(options, ts.isDecorator)?.parent;
  if (decorated && ts.isParameter(decorated)) return [decorated];
  if (decorated && ts.isMethodDeclaration(decorated)) return decorated.parameters;
  const { parent } = options;
  return ts.isCallExpression(parent) && parent.arguments[0] !== options ? [parent.arguments[0]] : undefined;
}

/** The classes that the app validates with `groups` and without `always`, or `'all'`. */
export function classesValidatedByGroups({ checker, sources }: Project): ts.ClassLikeDeclaration[] | 'all' {
  const subjects = sources
    .flatMap((source) => findAll(source, ts.isObjectLiteralExpression))
    .filter(({ properties }) => properties.some((each) => nameOf(each) === 'groups'))
    .filter(({ properties }) => !properties.some((each) => /^always:\s*true$/.test(each.getText())))
    .filter(isValidatorOptions)
    .flatMap((options): readonly (ts.Node | undefined)[] => subjectsOf(options) ?? [undefined]);
  const types = subjects.map((node) => node && checker.getTypeAtLocation(node).getNonNullableType());
  const vague =
    ts.TypeFlags.Any | ts.TypeFlags.TypeParameter | ts.TypeFlags.NonPrimitive | ts.TypeFlags.Unknown;
  const isVague = (type: ts.Type | undefined, at: number): boolean =>
    type === undefined || ((type.flags & vague) !== 0 && !ts.isParameter(subjects[at] as ts.Node));
  if (types.some(isVague)) return 'all';
  return types.flatMap((type) => type?.symbol?.valueDeclaration ?? []).filter(ts.isClassLike);
}
