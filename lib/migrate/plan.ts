import ts from 'typescript';
import {
  isClassValidator,
  isRules,
  isValidated,
  mayValidate,
  transformerUse,
  usesOn,
  type Use,
} from './read/decorators.js';
import type { Project } from './read/project.js';
import { findAll, nameOf } from './read/symbols.js';
import { Inexact } from './translate/output.js';
import { translate, type Translation } from './translate/property.js';
import {
  inheritedBy,
  intersectedIn,
  lineageOf,
  obstacleIn,
  stillInherited,
  uncheckedClassOf,
} from './translate/relations.js';

/** A member that class-validator checks, and what becomes of it. A string is the reason why it is left. */
export type Plan = Map<ts.ClassElement, Translation | string>;

export function labelOf(member: ts.ClassElement): string {
  const owner = (member.parent as ts.ClassLikeDeclaration).name?.text ?? '(class)';
  return `${owner}.${member.name?.getText()}`;
}

/** What would become of a member if it stood alone. */
function decide(project: Project, member: ts.ClassElement, uses: readonly Use[]): Translation | string {
  const { checker, targets } = project;
  if (!targets.has(member.getSourceFile())) return 'it is not among the files to rewrite';
  const isStatic =
    ts.getCombinedModifierFlags(member) & (ts.ModifierFlags.Static | ts.ModifierFlags.Accessor);
  if (!ts.isPropertyDeclaration(member) || isStatic || nameOf(member) === undefined)
    return 'it is not a plain property';
  try {
    const translation = translate(project, member, uses);
    const held = uncheckedClassOf(checker, member, uses);
    if (held)
      return `it holds ${held.name?.text} with no @ValidateNested(), and with @Rules() would start to check it`;
    return translation;
  } catch (error) {
    if (error instanceof Inexact) return error.message;
    throw error;
  }
}

function leave(plan: Plan, member: ts.ClassElement, reason: string): boolean {
  const isChange = typeof plan.get(member) === 'object';
  if (isChange) plan.set(member, reason);
  return isChange;
}

/** A property and its redeclaration in a subclass are rewritten together, or not at all. */
function settleInheritance({ checker }: Project, plan: Plan, members: readonly ts.ClassElement[]): void {
  const pairs: [ts.ClassElement, ts.ClassElement][] = [];
  for (const member of members) {
    const uses = usesOn(checker, member);
    if (!plan.has(member) && !uses.some(isRules)) continue;
    const bases = inheritedBy(checker, member.parent as ts.ClassLikeDeclaration, nameOf(member) ?? '');
    if (bases === undefined)
      leave(plan, member, 'its base class cannot be read, and may have decorators for it');
    for (const base of bases ?? []) {
      const isHidden = base.member.getSourceFile().isDeclarationFile;
      if (!isHidden && !plan.has(base.member) && !usesOn(checker, base.member).some(isRules)) continue;
      pairs.push([member, base.member], [base.member, member]);
      const sort = stillInherited(checker, uses, base);
      if (sort) leave(plan, member, `it inherits ${sort} from ${labelOf(base.member)}`);
    }
  }
  for (let isChanging = true; isChanging;) {
    isChanging = pairs.some(
      ([one, other]) =>
        typeof plan.get(other) !== 'object' &&
        leave(plan, one, `it shares its decorators with ${labelOf(other)}, which is not rewritten`),
    );
  }
}

function leaveClasses(plan: Plan, classes: readonly ts.ClassLikeDeclaration[], reason: string): void {
  for (const member of classes.flatMap(({ members }) => [...members])) leave(plan, member, reason);
}

/** A class is a DTO as soon as one of its bases has `@Rules()`, so what stands in its way stands in theirs. */
function settleClass({ checker }: Project, plan: Plan, owner: ts.ClassLikeDeclaration): void {
  const lineage = lineageOf(checker, owner);
  if (!lineage.some((each) => isValidated(checker, each))) return;
  const [obstacle] = lineage.flatMap((each) => obstacleIn(checker, each) ?? []);
  if (obstacle) leaveClasses(plan, lineage, obstacle);

  // Once a class has `@Rules()`, it is checked wherever a DTO holds it, with `@ValidateNested()` or without.
  for (const member of owner.members.filter(ts.isPropertyDeclaration)) {
    const uses = usesOn(checker, member);
    const isSeen = (plan.has(member) || transformerUse(uses, 'Type')) && !uses.some(isRules);
    const held = isSeen ? uncheckedClassOf(checker, member, uses) : undefined;
    const reason = `${labelOf(member)} holds it unchecked, for want of @ValidateNested() or @Type(), and would start to check it`;
    if (held) leaveClasses(plan, lineageOf(checker, held), reason);
  }
}

export function planOf(project: Project): Plan {
  const { checker, sources } = project;
  const classes = sources.flatMap((source) => findAll(source, ts.isClassLike));
  const members = classes.flatMap((owner) => [...owner.members]);
  const plan: Plan = new Map();
  for (const member of members) {
    const uses = usesOn(checker, member);
    const isData = ts.isPropertyDeclaration(member);
    if (uses.some((use) => (isData ? mayValidate(checker, use) : isClassValidator(use))))
      plan.set(member, decide(project, member, uses));
  }
  const names = new Set([...plan.keys()].flatMap((member) => nameOf(member) ?? []));
  for (const member of sources.flatMap((source) => intersectedIn(checker, source, names)))
    leave(plan, member, 'IntersectionType joins it with a property of the same name');
  for (const owner of classes) settleClass(project, plan, owner);
  settleInheritance(project, plan, members);
  // An unknown package's decorator on a service or an entity is not worth a mention.
  for (const owner of classes.filter((each) => !isValidated(checker, each)))
    for (const member of owner.members) plan.delete(member);
  return plan;
}
