import { formatPath } from '../base/path.js';
import type { FieldInfo } from '../definition/context.js';
import type { DatabaseQuery } from '../rules/database/query.js';
import { filterWarning } from '../rules/database/scope.js';
import type { Check, Field, PlanNode } from './node.js';
import { referenceWarnings } from './references.js';
import { nodesOf } from './tree-node.js';

/** A pattern that asks for a leading zero, or for nothing but a count of digits. */
const CODE_PATTERN = /^.\^(?:\(?0(?![.|\\)])|(?:\\d|\[0-9\])\{[\d,]+\}\$)/;

/** Whether a rule treats the value as a code, in which a leading zero counts. */
function isAboutCode({ builtIn, rule, texts }: Check): boolean {
  if (!builtIn) return false;
  if (rule.name === 'starts_with') return texts.some((text) => text.startsWith('0'));
  if (rule.name === 'regex') return CODE_PATTERN.test(texts[0]);
  return ['digits', 'digits_between', 'min_digits'].includes(rule.name) && Number(texts[0]) > 1;
}

function zeroWarnings({ caster, checks }: Field): string[] {
  const isNumber = caster?.builtIn && caster.rule.name === 'numeric';
  const code = isNumber ? checks.find(isAboutCode) : undefined;
  if (code === undefined) return [];
  const rule = `${code.rule.name}:${code.texts.join(',')}`;
  return [
    `"numeric|${rule}" makes a number, which drops leading zeros. Write "string|${rule}" to keep them.`,
  ];
}

function databaseWarnings({ rule, params }: Check, field: Field): string[] {
  // Every planned field is also what its rules' `parse` was given.
  const { services } = field as Field & FieldInfo;
  const warning = rule.needs === 'database' && filterWarning(params as DatabaseQuery, services.database);
  return warning ? [warning] : [];
}

/** What in a plan is allowed, but surely not what its author meant. */
export function warningsOf(plan: PlanNode): string[] {
  const warnings = nodesOf(plan).flatMap((node) => {
    const { field } = node;
    const ofChecks = field.checks.flatMap((check) => [
      ...referenceWarnings(check, node, plan),
      ...databaseWarnings(check, field),
    ]);
    return [...zeroWarnings(field), ...ofChecks].map(
      (text) => `Field "${formatPath(field.segments)}": ${text}`,
    );
  });
  return [...new Set(warnings)];
}
