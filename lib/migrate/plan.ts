import ts from 'typescript';
import { keyOf } from './read/constants.js';
import {
  isClassValidator,
  isRules,
  isValidated,
  mayValidate,
  transformerUse,
  usesOn,
  type DecoratorUse,
} from './read/decorators.js';
import { classesValidatedByGroups } from './read/groups.js';
import type { Project } from './read/project.js';
import { declarationOf, findAll } from './read/symbols.js';
import type { OtherReader, OtherReaders } from './readers.js';
import { Inexact } from './translate/output.js';
import { stays, translate, type Translation } from './translate/property.js';
import {
  inheritedBy,
  intersectedIn,
  lineageOf,
  obstacleIn,
  stillInherited,
  uncheckedClassOf,
} from './translate/relations.js';
import { isClumsy } from './write/rewrite.js';

/** A member that class-validator checks, and what becomes of it. It is rewritten, or left for a reason or a reader. */
export type MigrationPlan = Map<ts.ClassElement, Translation | string | OtherReader>;

export function isTranslation(outcome: unknown): outcome is Translation {
  return typeof outcome === 'object' && outcome !== null && 'rules' in outcome;
}

export function labelOf(member: ts.ClassElement): string {
  const owner = (member.parent as ts.ClassLikeDeclaration).name?.text ?? '(class)';
  return `${owner}.${member.name?.getText()}`;
}

/** What would become of a member if it stood alone. */
function decide(
  project: Project,
  member: ts.ClassElement,
  uses: readonly DecoratorUse[],
  keepsIsOptional: boolean,
): Translation | string {
  const { checker, targets } = project;
  if (!targets.has(member.getSourceFile())) return 'it is not among the files to rewrite';
  const isStatic =
    ts.getCombinedModifierFlags(member) & (ts.ModifierFlags.Static | ts.ModifierFlags.Accessor);
  if (!ts.isPropertyDeclaration(member) || isStatic || keyOf(checker, member) === undefined)
    return 'it is not a plain property';
  try {
    const translation = translate(checker, member, uses, keepsIsOptional);
    const held = uncheckedClassOf(checker, member, uses);
    if (held)
      return `it holds ${held.name?.text} with no @ValidateNested(), and with @Rules() would start to check it`;
    return isClumsy(translation)
      ? 'its rules would be longer than its decorators, and no easier to read'
      : translation;
  } catch (error) {
    if (error instanceof Inexact) return error.message;
    throw error;
  }
}

function leave(plan: MigrationPlan, member: ts.ClassElement, reason: string | OtherReader): boolean {
  const isChange = isTranslation(plan.get(member));
  if (isChange) plan.set(member, reason);
  return isChange;
}

/** A property and its redeclaration in a subclass are rewritten together, or not at all. */
function settleInheritance(
  { checker }: Project,
  plan: MigrationPlan,
  members: readonly ts.ClassElement[],
  keepsIsOptional: boolean,
): void {
  const pairs: [ts.ClassElement, ts.ClassElement][] = [];
  for (const member of members) {
    const uses = usesOn(checker, member);
    if (!plan.has(member) && !uses.some(isRules)) continue;
    const bases = inheritedBy(
      checker,
      member.parent as ts.ClassLikeDeclaration,
      keyOf(checker, member) ?? '',
    );
    if (bases === undefined)
      leave(plan, member, 'its base class cannot be read, and may have decorators for it');
    for (const base of bases ?? []) {
      const isHidden = base.member.getSourceFile().isDeclarationFile;
      if (!isHidden && !plan.has(base.member) && !usesOn(checker, base.member).some(isRules)) continue;
      pairs.push([member, base.member], [base.member, member]);
      // A condition that stays would reach the subclass's rules, or hide the base's.
      const all = [...uses, ...usesOn(checker, base.member)];
      if (all.some((use) => stays(use, keepsIsOptional)))
        leave(plan, member, `it shares a condition with ${labelOf(base.member)}`);
      const sort = stillInherited(checker, uses, base);
      if (sort) leave(plan, member, `it inherits ${sort} from ${labelOf(base.member)}`);
    }
  }
  for (let isChanging = true; isChanging;) {
    isChanging = pairs.some(
      ([one, other]) =>
        !isTranslation(plan.get(other)) &&
        leave(plan, one, `it shares its decorators with ${labelOf(other)}, which is not rewritten`),
    );
  }
}

function leaveClasses(
  plan: MigrationPlan,
  classes: readonly ts.ClassLikeDeclaration[],
  reason: string,
): void {
  for (const member of classes.flatMap(({ members }) => [...members])) leave(plan, member, reason);
}

/** A class is a DTO as soon as one of its bases has `@Rules()`, so what stands in its way stands in theirs. */
function settleClass({ checker }: Project, plan: MigrationPlan, owner: ts.ClassLikeDeclaration): void {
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

/** Under `groups`, the checks of a class that is in none never ran. The same goes for the classes nested in it. */
function settleGroups(
  project: Project,
  plan: MigrationPlan,
  classes: readonly ts.ClassLikeDeclaration[],
): void {
  const { checker } = project;
  const grouped = classesValidatedByGroups(project);
  const found = new Set(grouped === 'all' ? classes : grouped);
  for (const owner of found) {
    for (const base of lineageOf(checker, owner)) found.add(base);
    for (const type of owner.members.flatMap(
      (member) => transformerUse(usesOn(checker, member), 'Type')?.args ?? [],
    )) {
      const named = findAll(type, ts.isIdentifier).flatMap((name) => declarationOf(checker, name) ?? []);
      for (const nested of named.filter(ts.isClassLike)) found.add(nested);
    }
  }
  leaveClasses(
    plan,
    [...found],
    'the app validates it with the option groups, and @Rules() would run for every group',
  );
}

export function planOf(project: Project, { all: readers, keepsIsOptional }: OtherReaders): MigrationPlan {
  const { checker, sources } = project;
  const classes = sources.flatMap((source) => findAll(source, ts.isClassLike));
  const members = classes.flatMap((owner) => [...owner.members]);
  const plan: MigrationPlan = new Map();
  for (const member of members) {
    const uses = usesOn(checker, member);
    const isData = ts.isPropertyDeclaration(member);
    const checks = uses.filter((use) => (isData ? mayValidate(checker, use) : isClassValidator(use)));
    const isDone = uses.some(isRules) && checks.every((use) => stays(use, true));
    if (checks.length > 0 && !isDone) plan.set(member, decide(project, member, uses, keepsIsOptional));
  }
  const names = new Set([...plan.keys()].flatMap((member) => keyOf(checker, member) ?? []));
  for (const member of sources.flatMap((source) => intersectedIn(checker, source, names)))
    leave(plan, member, 'IntersectionType joins it with a property of the same name');
  for (const owner of classes) settleClass(project, plan, owner);
  settleGroups(project, plan, classes);
  for (const member of plan.keys()) {
    const reader = readers.find((each) => each.loses(member));
    if (reader) leave(plan, member, reader);
  }
  settleInheritance(project, plan, members, keepsIsOptional);
  // An unknown package's decorator on a service or an entity is not worth a mention.
  for (const owner of classes.filter((each) => !isValidated(checker, each)))
    for (const member of owner.members) plan.delete(member);
  return plan;
}
