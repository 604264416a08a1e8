import ts from 'typescript';
import type { ValueKind, ValueShape } from './output.js';

function kindOf(checker: ts.TypeChecker, type: ts.Type): ValueKind | undefined {
  if (type.flags & ts.TypeFlags.StringLike) return 'string';
  if (type.flags & ts.TypeFlags.NumberLike) return 'number';
  if (type.flags & ts.TypeFlags.BooleanLike) return 'boolean';
  if (checker.isArrayType(type) || checker.isTupleType(type)) return 'array';
  if (type.symbol?.name === 'Date') return 'date';
  return type.flags & (ts.TypeFlags.Object | ts.TypeFlags.NonPrimitive) ? 'object' : undefined;
}

/**
 * Whether `@Rules()` would compile on a property of this type. class-validator never looked, so
 * `@IsDateString() at: Date` is common. A type that cannot be resolved may not fit.
 */
export function fits(checker: ts.TypeChecker, type: ts.Type, { kind, members, items }: ValueShape): boolean {
  if (kind === undefined || type === checker.getAnyType() || type.flags & ts.TypeFlags.Unknown) return true;
  const options = (type.isUnion() ? type.types : [type]).filter((each) => kindOf(checker, each) === kind);
  if (options.length === 0) return false;
  if (kind === 'array' && items) {
    return options.every((list) => fits(checker, list.getNumberIndexType() ?? checker.getAnyType(), items));
  }
  const holds = (member: unknown): boolean =>
    options.some(
      (each) =>
        each.flags & (ts.TypeFlags.String | ts.TypeFlags.Number) ||
        (each.isLiteral() && each.value === member),
    );
  return members?.every(holds) ?? true;
}
