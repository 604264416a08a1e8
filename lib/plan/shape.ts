import { isIndex } from '../base/path.js';
import type { Shape } from '../definition/context.js';
import { ruleCall } from '../definition/rule-set.js';
import type { KnownCall, Origin, Use } from './draft.js';
import { builtInNamed } from './registry.js';

/** What a parent holds. */
export interface Contents {
  readonly keys: readonly string[];
  readonly each: boolean;
}

function declaredShape(calls: readonly Use<KnownCall>[]): Shape | 'array' | undefined {
  let shape: 'array' | undefined;
  for (const { part } of calls) {
    const { gives } = part.rule;
    if (gives === 'list' || gives === 'record') return gives;
    if (gives === 'array') shape = gives;
  }
  return shape;
}

/** What `array` means: a list, unless the children or the rules name keys that a list cannot have. */
function arrayShape(calls: readonly Use<KnownCall>[], contents: Contents | undefined): Shape {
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
): { shape: Shape | undefined; implied: boolean } {
  const declared = declaredShape(calls);
  const implied = declared === undefined && contents !== undefined;
  return { shape: declared === 'array' || implied ? arrayShape(calls, contents) : declared, implied };
}

/** Adds the rule for an implied container after the presence rules, where people write it. */
export function withImplied(
  calls: readonly Use<KnownCall>[],
  shape: Shape | undefined,
  origin: Origin,
): Use<KnownCall>[] {
  const last = calls.findLastIndex(({ part: { rule } }) => rule.implicit || rule.excludes || rule.presence);
  const part = ruleCall(builtInNamed(shape === 'record' ? 'object' : 'array')) as KnownCall;
  return calls.toSpliced(last + 1, 0, { part, origin });
}
