import { formatPath } from '../base/path.js';
import type { Check, PlanNode } from './node.js';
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

/** What in a plan is allowed, but surely not what its author meant. */
export function warningsOf(plan: PlanNode): string[] {
  const warnings = nodesOf(plan).flatMap(({ field }) => {
    const isNumber = field.caster?.builtIn && field.caster.rule.name === 'numeric';
    const code = isNumber ? field.checks.find(isAboutCode) : undefined;
    if (code === undefined) return [];
    const rule = `${code.rule.name}:${code.texts.join(',')}`;
    return (
      `Field "${formatPath(field.segments)}": "numeric|${rule}" makes a number, which drops leading zeros. ` +
      `Write "string|${rule}" to keep them.`
    );
  });
  return [...new Set(warnings)];
}
