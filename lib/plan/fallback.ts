import { RuleDefinitionError } from '../base/definition-error.js';
import { isBlank, isContainer } from '../base/values.js';
import type { RuleContext } from '../definition/context.js';
import { atField, type KnownCall } from './draft.js';
import type { Field } from './node.js';

/** The text after `default:` as the value a client would have sent. */
function readDefault(text: string, field: Field): unknown {
  if (text === 'null' && field.nullable) return null;
  if (field.shape === undefined && field.caster?.rule.lane === undefined) return text;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Gives the maker of a field's default, having held it to those rules that need no input. */
export function planFallback({ params, payload }: KnownCall, field: Field): () => unknown {
  const value = payload === undefined ? readDefault(params[0], field) : (payload as { value: unknown }).value;
  const skipsRules = isBlank(value) || (value === null && field.nullable);
  const broken = field.checks.find(({ pure, rule, params: parsed }) => {
    const applies = pure && (rule.implicit || !skipsRules);
    return applies && !rule.passes?.(value, parsed, undefined as unknown as RuleContext);
  });
  if (broken !== undefined) {
    const problem = new RuleDefinitionError(
      `"${params[0]}" breaks the field's own "${broken.rule.name}" rule.`,
    );
    throw atField(problem, field.segments, 'default');
  }
  // A handler may change what it gets, and the next request must not see that.
  return isContainer(value) || value instanceof Date ? () => structuredClone(value) : () => value;
}
