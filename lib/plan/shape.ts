import { isIndex } from '../base/path.js';
import type { Arrays, Shape } from '../definition/context.js';
import { ruleCall } from '../definition/rule-set.js';
import type { KnownCall, Origin, Use } from './draft.js';
import { isBuiltIn } from '../rules/family.js';
import { builtInNamed } from './registry.js';

/** What a parent holds. */
export interface Contents {
  readonly keys: readonly string[];
  readonly each: boolean;
  /** Whether a shape, a variant or rules for its keys say so. */
  readonly isObject: boolean;
}

function declaredShape(calls: readonly Use<KnownCall>[]): Shape | 'array' | undefined {
  let shape: 'array' | undefined;
  for (const { part } of calls) {
    const { gives, convert } = part.rule;
    if (convert !== undefined && isBuiltIn(part.rule)) continue;
    if (gives === 'list' || gives === 'record') return gives;
    if (gives === 'array') shape = gives;
  }
  return shape;
}

/** What `array` means: a list, unless the children or the rules name keys that a list cannot have. */
function arrayShape(calls: readonly Use<KnownCall>[], contents: Contents | undefined): Shape {
  if (contents?.isObject) return 'record';
  const keyed = calls.filter(({ part }) => part.rule.gives === 'keyed' || part.rule.gives === 'array');
  const keys = [...(contents?.keys ?? []), ...keyed.flatMap(({ part }) => part.params)];
  if (keys.length === 0) return contents === undefined || contents.each ? 'list' : 'record';
  if (!keys.every(isIndex)) return 'record';
  return contents?.each ? 'list' : 'either';
}

/** The container that a field must be, if any, and whether only its children say so. */
export function shapeOf(
  calls: readonly Use<KnownCall>[],
  contents: Contents | undefined,
  arrays: Arrays,
): { shape: Shape | undefined; implied: boolean } {
  const declared = declaredShape(calls);
  // All that is left to give a list is `split`, which leaves the check to `array`.
  if (declared === undefined && calls.some(({ part }) => part.rule.gives === 'list'))
    return { shape: 'list', implied: true };
  const implied = declared === undefined && contents !== undefined;
  if (declared !== 'array' && !implied) return { shape: declared, implied };
  const shape = arrayShape(calls, contents);
  return { shape: shape === 'list' && arrays === 'keyed' ? 'either' : shape, implied };
}

/** Adds the rule for an implied container after the presence rules, where people write it. */
export function withImplied(
  calls: readonly Use<KnownCall>[],
  shape: Shape | undefined,
  origin: Origin,
): Use<KnownCall>[] {
  const last = calls.findLastIndex(
    ({ part: { rule } }) => (rule.implicit && !rule.lastResort) || rule.excludes || rule.presence,
  );
  const part = ruleCall(builtInNamed(shape === 'record' ? 'object' : 'array')) as KnownCall;
  return calls.toSpliced(last + 1, 0, { part, origin });
}
